# The physics for duct.cgns
boco: 1
units: SI
reference: {Mach: 0.3, Pressure: 101325, Temperature: 288.15}
families:
  inlet:
    type: BCInflowSubsonic
    dirichlet: {PressureStagnation: 1.08 bar, TemperatureStagnation: 20 C}
  outlet: {type: BCOutflowSubsonic, dirichlet: {Pressure: 14.7 psi}}
  walls: {type: BCWallViscousIsothermal, dirichlet: {Temperature: 350}}
