# The six worked examples of the SIDS chapter on boundary conditions, with values of our own where it has none.
boco: 1
bases:
  Solid:
    zones:
      first:
        size: [33, 9, 17]
        bcs:
          BC1: {type: BCSymmetryPlane, range: "1, 1:9, 1:17"}
          BC2:
            type: BCWallViscousIsothermal
            range: "1:33, 1, 1:9"
            data_sets:
              BCDataSet1:
                dirichlet: &kelvins
                  Temperature:
                    value: 273
                    units: {mass: "Null", length: "Null", time: "Null", temperature: Kelvin, angle: "Null"}
          BC4:
            type: BCOutflow
            face: imax
            data_sets:
              BCDataSetSubsonic: {type: BCOutflowSubsonic, dirichlet: {Pressure: 0.7}}
              BCDataSetSupersonic: {type: BCOutflowSupersonic}
      second:
        size: [33, 9, 17]
        bcs:
          BC2:
            type: BCWallViscousIsothermal
            range: "1:33, 1, 1:9"
            data_sets:
              BCDataSet1: {location: FaceCenter, range: "1:32, 1, 1:8", dirichlet: *kelvins}
  Plane:
    zones:
      third:
        size: [5, 9]
        bcs:
          BC3:
            type: BCInflowSubsonic
            location: FaceCenter
            range: "1, 2:6"
            data_sets:
              BCDataSet1:
                dirichlet: {EntropyApprox: 0.94, EnthalpyStagnation: 2.85, VelocityY: [0.1, 0.2, 0.3, 0.2, 0.1]}
          BC5:
            type: BCFarfield
            face: jmax
            normal_index: [0, -1]
            data_sets:
              BCDataSetInflowSupersonic: {type: BCInflowSupersonic}
              BCDataSetInflowSubsonic:
                type: BCInflowSubsonic
                dirichlet: {CharacteristicEntropy: 1, CharacteristicVorticity1: 0, CharacteristicAcousticPlus: 2}
              BCDataSetOutflowSupersonic: {type: BCOutflowSupersonic}
              BCDataSetOutflowSubsonic: {type: BCOutflowSubsonic, dirichlet: {CharacteristicAcousticMinus: 3}}
