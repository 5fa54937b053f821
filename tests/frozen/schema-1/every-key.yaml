boco: 1
name: Rig
dimension: 3
physical_dimension: 3
units: {length: Millimeter, angle: Degree}
reference:
  Mach: 0.3
  Pressure: 1 bar
  Temperature: 540 R
  AngleofAttack: 2 deg
  descriptors: {ReferenceStateDescription: Tunnel}
gravity: {GravityVector: {value: [0, 0, -9810], type: R4}}
rotating: {RotationCenter: [0, 0, 0], RotationRateVector: {value: [60, 0, 0], unit: rpm}}
families:
  hub: wallviscous
  "no": {type: BCWallViscousHeatFlux, neumann: {NormalHeatFlux: 2 kW/m2}, wall_function: true}
  fringe: {type: UserDefined, overset: true, ordinal: 4}
  left: {interface: {donor: right, kind: Abutting, periodic: {Translation: [0, 1, 0]}}}
  right: {interface: {donor: left}}
  blade:
    type: BCOutflow
    data_sets:
      slow:
        type: BCOutflowSubsonic
        units: normalized
        dirichlet: {Pressure: 0.7}
        reference: {Mach: 0.1}
    family_bc: {name: Condition, descriptors: {Why: test}}
    property: {wall_function: Generic, area: {type: BleedArea, surface_area: 0.1, region: slot}}
    geometry: {cad: {format: IGES, file: blade.igs, entities: [tip, root]}}
    rotating: {RotationRateVector: [1, 0, 0]}
    family_names: {FamilyParent: hub}
    families: {tip: BCWallInviscid}
zones:
  box:
    size: [3, 3, 2]
    family: hub
    additional_families: {Part: blade}
    units: US
    class: inherit
    reference: {Mach: 0.4}
    rotating: {RotationCenter: [1, 2, 3]}
    ordinal: 1
    zone_bc: {class: NormalizedByDimensional, reference: {Mach: 0.5}}
    bcs:
      "007": {family: hub, face: imin, normal_index: [1, 0, 0], ordinal: 7, native: {cfl3d: "2004 0 0"}}
      tip: {family: blade/tip, range: "3, 1:-1, 1:2", additional_families: {Also: hub}}
      floor:
        type: BCWallViscousIsothermal
        location: KFaceCenter
        points: [[1, 1, 1], [2, 1, 1]]
        normals: {value: [[0, 0, 1], [0, 0, 1]], type: R4}
        reference: {Mach: 0.6}
        dirichlet:
          Temperature: {value: [1, 1.5], conversion: {scale: 300, offset: 1}}
          Dye: {value: 3, type: I4, exponents: [1, 0, 0, 0, 0, 0, 1, 0], units: {amount: Entities}}
          Edge: ["NaN", "-inf"]
          Zero: -0.0
        neumann: {quantities: {units: 1.0e-300}}
        nodes:
          .Solver#BC:
            nodes:
              kind: {text: wall}
              table: {label: Own_t, type: I8, dims: [2, 2], value: [1, 2, 3, 9007199254740993]}
    interfaces:
      wrap:
        face: jmin
        donor: box
        donor_range: "1:3, 3, 1:2"
        transform: [1, 2, 3]
        periodic: {RotationAngle: [10, 0, 0]}
        family: left
        ordinal: 2
    solutions:
      Cruise:
        bcs:
          floor: {pointer: floor, arrays: {TurbulentTransition: {value: [0, 1], type: I4}}}
  tets:
    vertices: 4
    cells: 1
    sections:
      cell: {type: TETRA_4, range: "1"}
      skin: {type: TRI_3, range: "2:5"}
    bcs:
      skin:
        type: BCFarfield
        range: "2:4"
        location: FaceCenter
        data_sets:
          corner: {location: Vertex, points: [1, 2], dirichlet: {Density: [1, 2]}}
    interfaces:
      lid: {kind: Abutting1to1, location: FaceCenter, points: [5], donor: tets, donor_points: [2]}
descriptors: {Title: A rig}
native:
  cfl3d: |
    FILES:
      grid.xyz
