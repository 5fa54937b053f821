# A flat plate in a structured block that is two planes thick.
boco: 1
units: SI
reference: {Mach: 0.2, Pressure: 101325, Temperature: 300}
families:
  plate: BCWallViscousHeatFlux
  inlet:
    type: BCInflowSubsonic
    dirichlet: {PressureStagnation: 104190, TemperatureStagnation: 302.4}
  outlet:
    type: BCOutflowSubsonic
    dirichlet: {Pressure: 14.7 psi}
  symmetry: BCSymmetryPlane
zones:
  block1:
    size: [2, 35, 25]
    bcs:
      near: {family: symmetry, face: imin}
      far: {family: symmetry, face: imax}
      in: {family: inlet, face: jmin}
      out: {family: outlet, face: jmax}
      ahead: {family: symmetry, range: "1:2, 1:7, 1"}
      wall: {family: plate, range: "1:2, 7:35, 1"}
      top: {type: BCFarfield, face: kmax}
