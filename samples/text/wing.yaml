# A swept wing with a heated leading edge and a suction slot. Its grid is wing.xyz.gz.
boco: 1
units: SI
reference: {Mach: 0.5, Pressure: 54000, Temperature: 256}
families:
  skin: BCWallViscousHeatFlux
  anti_ice:
    type: BCWallViscousIsothermal
    dirichlet: {Temperature: 320}
  suction:
    type: BCOutflowSubsonic
    dirichlet: {Pressure: 41000}
zones:
  wing:
    size: [41, 13, 8]
    bcs:
      leading_edge: {family: anti_ice, range: "16:26, 1:13, 1"}
      slot: {family: suction, range: "8:9, 3:9, 1"}
      upper: {family: skin, range: "9:16, 1:13, 1"}
      aft: {family: skin, range: "1:8, 1:13, 1"}
      inboard: {family: skin, range: "8:9, 1:3, 1"}
      outboard: {family: skin, range: "8:9, 9:13, 1"}
      lower: {family: skin, range: "26:41, 1:13, 1"}
      root: {type: BCSymmetryPlane, face: jmin}
      far: {type: BCFarfield, face: kmax}
    interfaces:
      wake: {face: imin, donor: wing, donor_range: "41, 1:13, 1:8"}
      wake_back: {face: imax, donor: wing, donor_range: "1, 1:13, 1:8"}
      tip: {range: "1:21, 13, 1:8", donor: wing, donor_range: "41:21, 13, 1:8", transform: [-1, -2, 3]}
      tip_back: {range: "21:41, 13, 1:8", donor: wing, donor_range: "21:1, 13, 1:8", transform: [-1, -2, 3]}
