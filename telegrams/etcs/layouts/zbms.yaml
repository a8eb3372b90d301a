# This project's own packet 44, for what ZBMS needs and ETCS lacks. It is not the layout of ZSI 127, and no
# real train reads it. NID_XUSER 437 is this project's choice and is not registered.
format: 1
variables:
  M_LAYOUT: {bits: 3, default: 1, about: version of this layout, values: {1: first}}
  M_TELEGRAM: {bits: 2, default: 0, about: why the telegram is sent, values: [aspect, fault, default]}
  M_SUPERVISION: {bits: 2, default: 0, about: change of supervision, values: [unchanged, continuous, spot]}
  M_SPOT: {bits: 3, default: 0, about: order under spot supervision, values: [none, clear, warning, stop, speed check]}
  V_SPOT: {bits: 7, unit: km/h, step: 5, spare: 121-127, about: highest speed at the speed check}
  M_RELEASE: {bits: 2, default: 0, about: release from the braking curve, values: [none, loop, manual]}
  L_RELEASE: {bits: 15, unit: m, scaled: true, about: length of the release zone before the target}
  V_RELEASE: {bits: 7, unit: km/h, step: 5, spare: 121-127, about: speed after a manual release}
  Q_BALISE: {bits: 1, default: 0, about: release by an infill group, values: [no, yes]}
  Q_APPROACH: {bits: 1, default: 0, about: approach at 10 km/h at the end of authority, values: [no, yes]}
  M_LOOPS: {bits: 2, default: 0, about: loops besides that of packet 134, values: [unchanged, none, opposite]}
  M_RACK: {bits: 3, default: 0, about: change of rack mode, values: [unchanged, adhesion, rack 1, rack 2, rack 3]}
  M_SLOPE: {bits: 2, about: slope of the rack section, values: [none, downhill, uphill]}
national:
  - xuser: 437
    name: zbms
    title: leud's ZBMS data
    fields:
      - [M_LAYOUT, M_TELEGRAM, M_SUPERVISION, M_SPOT, {if: M_SPOT, is: 4, fields: [V_SPOT]}]
      - [M_RELEASE, {if: M_RELEASE, is: [1, 2], fields: [Q_SCALE, L_RELEASE]}, {if: M_RELEASE, is: 2, fields: [V_RELEASE]}]
      - [Q_BALISE, Q_APPROACH, M_LOOPS, {if: M_LOOPS, is: 2, fields: [NID_LOOP, Q_SSCODE]}]
      - [M_RACK, {if: M_RACK, is: [2, 3, 4], fields: [M_SLOPE]}]
