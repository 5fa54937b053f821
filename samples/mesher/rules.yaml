rules:
  - select: {name: inlet}
    type: BCInflowSubsonic
  - select: {name: outlet}
    type: BCOutflowSubsonic
    dirichlet: {Pressure: 0.98 bar}
  - select: {name: walls}
    type: BCWallViscousHeatFlux
