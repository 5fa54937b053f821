# boco convert plate.yaml cooled.yaml --map plate.rules.yaml
rules:
  - select: {name: plate}
    type: BCWallViscousIsothermal
    dirichlet: {Temperature: 20 C}
  - select: {name: ahead}
    type: BCWallInviscid
    family: run_in
  - select: {type: BCFarfield}
    rename: sky
