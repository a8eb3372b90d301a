# The variables of SUBSET-026 chapter 7 that a balise or loop may carry. NAME@1 takes the place of NAME in
# system versions 1.x (chapter 6), and NAME@2.1 in version 2.1. docs/telegrams.md describes this format.
format: 1
variables:
  D_ADHESION: &distance {bits: 15, unit: m, scaled: true, about: to the change of adhesion}
  D_AXLELOAD: {<<: *distance, about: to the axle load restriction}
  D_CURRENT: {<<: *distance, about: to the change of allowed current}
  D_DP: {<<: *distance, about: from the end of authority to the danger point}
  D_ENDTIMERSTARTLOC: {<<: *distance, about: from the timer's start to the end of authority}
  D_GRADIENT: {<<: *distance, about: from the step before to this gradient}
  D_INFILL: {<<: *distance, about: to where the radio infill session starts or ends}
  D_LEVELTR: {<<: *distance, about: to the level transition, special: {32767: now}}
  D_LINK: {<<: *distance, about: from the group before to this one}
  D_LOOP: {<<: *distance, about: to the start of the loop, special: {32767: unknown}}
  D_LX: {<<: *distance, about: to the level crossing}
  D_MAMODE: {<<: *distance, about: to where the mode applies}
  D_NVOVTRP: {<<: *distance, about: longest run under override}
  D_NVPOTRP: {<<: *distance, about: longest reversing after a trip}
  D_NVROLL: {<<: *distance, about: longest roll-away, special: {32767: infinite}}
  D_NVSTFF: {<<: *distance, about: longest run in staff responsible, special: {32767: infinite}}
  D_OL: {<<: *distance, about: from the end of authority to the end of the overlap}
  D_PBD: {<<: *distance, about: permitted braking distance}
  D_PBDSR: {<<: *distance, about: to the braking distance restriction}
  D_POSOFF: {<<: *distance, about: from the group to the kilometre reference}
  D_RBCTR: {<<: *distance, about: to the change of RBC}
  D_REVERSE: {<<: *distance, about: longest run in reversing, special: {32767: infinite}}
  D_SECTIONTIMERSTOPLOC: {<<: *distance, about: from the section's start to where its timer stops}
  D_SR: {<<: *distance, about: allowed in staff responsible, special: {32767: infinite}}
  D_STARTOL: {<<: *distance, about: from the overlap timer's start to the end of authority}
  D_STARTREVERSE: {<<: *distance, about: to the reversing area}
  D_STATIC: {<<: *distance, about: from the step before to this speed}
  D_SUITABILITY: {<<: *distance, about: to the change of route suitability}
  D_TEXTDISPLAY: {<<: *distance, about: to where the text appears, special: {32767: no limit}}
  D_TRACKCOND: {<<: *distance, about: to the track condition}
  D_TRACKINIT: {<<: *distance, about: to where the initial state resumes}
  D_TRACTION: {<<: *distance, about: to the change of traction}
  D_TSR: {<<: *distance, about: to the temporary restriction}
  D_VALIDNV: {<<: *distance, about: to where the national values apply, special: {32767: now}}
  D_VALIDNV@1: {<<: *distance, about: to where the national values apply}
  L_ACKLEVELTR: {<<: *distance, about: acknowledgement area before the transition}
  L_ACKMAMODE: {<<: *distance, about: acknowledgement area before the mode}
  L_ADHESION: {<<: *distance, about: length with this adhesion}
  L_AXLELOAD: {<<: *distance, about: length of the axle load restriction}
  L_ENDSECTION: {<<: *distance, about: length of the last section}
  L_LOOP: {<<: *distance, about: length of the loop, special: {32767: unknown}}
  L_LX: {<<: *distance, about: length of the level crossing}
  L_MAMODE: {<<: *distance, about: length in this mode, special: {32767: infinite}}
  L_PBDSR: {<<: *distance, about: length of the braking distance restriction}
  L_REVERSEAREA: {<<: *distance, about: length of the reversing area}
  L_SECTION: {<<: *distance, about: length of the section}
  L_STOPLX: {<<: *distance, about: stopping area before the level crossing}
  L_TEXTDISPLAY: {<<: *distance, about: length over which the text shows, special: {32767: no limit}}
  L_TRACKCOND: {<<: *distance, about: length of the track condition}
  L_TSR: {<<: *distance, about: length of the temporary restriction}

  V_AXLELOAD: &speed {bits: 7, unit: km/h, step: 5, spare: 121-127, about: speed from this axle load up}
  V_DIFF: {<<: *speed, about: speed for this category}
  V_EMA: {<<: *speed, about: speed at the end of authority, default: 0}
  V_LX: {<<: *speed, about: speed over the level crossing}
  V_MAIN: {<<: *speed, about: signalled speed, special: {0: trip order}}
  V_MAMODE: {<<: *speed, about: speed in this mode, spare: 121-126, special: {127: national value}}
  V_NVALLOWOVTRP: {<<: *speed, about: highest speed at which to select override}
  V_NVKVINT: {<<: *speed, about: speed step of the correction factor}
  V_NVLIMSUPERV: {<<: *speed, about: speed in limited supervision}
  V_NVONSIGHT: {<<: *speed, about: speed on sight}
  V_NVREL: {<<: *speed, about: release speed}
  V_NVSHUNT: {<<: *speed, about: speed in shunting}
  V_NVSTFF: {<<: *speed, about: speed in staff responsible}
  V_NVSUPOVTRP: {<<: *speed, about: speed under override}
  V_NVUNFIT: {<<: *speed, about: speed on unfitted track}
  V_RELEASEDP: {<<: *speed, about: release speed for the danger point, spare: 121-125, special: {126: calculated on board, 127: national value}}
  V_RELEASEOL: {<<: *speed, about: release speed for the overlap, spare: 121-125, special: {126: calculated on board, 127: national value}}
  V_REVERSE: {<<: *speed, about: speed in reversing}
  V_STATIC: {<<: *speed, about: static speed, spare: 121-126, special: {127: end}}
  V_TSR: {<<: *speed, about: speed of the temporary restriction}

  T_ENDTIMER: &timer {bits: 10, unit: s, special: {1023: infinite}, about: validity of the last section}
  T_EMA: {<<: *timer, about: validity of the speed at the end of authority, default: 1023}
  T_OL: {<<: *timer, about: validity of the overlap}
  T_SECTIONTIMER: {<<: *timer, about: validity of the section}
  T_TEXTDISPLAY: {<<: *timer, about: time for which the text shows, special: {1023: no limit}}
  T_LSSMA: {bits: 8, unit: s, about: delay before the lowest supervised speed shows}
  T_NVCONTACT: {bits: 8, unit: s, special: {255: infinite}, about: longest time without a radio message}
  T_NVOVTRP: {bits: 8, unit: s, about: longest time under override}
  T_VBC: {bits: 8, unit: days, about: validity of the cover}

  A_NVP12: &deceleration {bits: 6, unit: m/s2, step: 0.05, about: lower deceleration limit for the correction factors}
  A_NVP23: {<<: *deceleration, about: upper deceleration limit for the correction factors}
  A_NVMAXREDADH1: {<<: *deceleration, about: highest deceleration with reduced adhesion (case 1)}
  A_NVMAXREDADH2: {<<: *deceleration, about: highest deceleration with reduced adhesion (case 2)}
  A_NVMAXREDADH3: {<<: *deceleration, about: highest deceleration with reduced adhesion (case 3)}
  A_NVMAXREDADH1@2.1: {<<: *deceleration, about: highest deceleration with reduced adhesion (case 1), special: &unlimited {61: none and show the target, 62: none and show the time to indication, 63: none}}
  A_NVMAXREDADH2@2.1: {<<: *deceleration, about: highest deceleration with reduced adhesion (case 2), special: *unlimited}
  A_NVMAXREDADH3@2.1: {<<: *deceleration, about: highest deceleration with reduced adhesion (case 3), special: *unlimited}

  G_PBDSR: &gradient {bits: 8, unit: ‰, about: gradient for the braking distance}
  G_A: {<<: *gradient, about: gradient, special: {255: end}}
  G_TSR: {<<: *gradient, about: default gradient for temporary restrictions}

  Q_DANGERPOINT: &follows {bits: 1, implied: true, values: [absent, follows], about: danger point}
  Q_ENDTIMER: {<<: *follows, about: timer of the last section}
  Q_NEWCOUNTRY: {<<: *follows, about: other country or region}
  Q_NVKINT: {<<: *follows, about: integrated correction factors}
  Q_OVERLAP: {<<: *follows, about: overlap}
  Q_SECTIONTIMER: {<<: *follows, about: section timer}

  M_NVDERUN: &permission {bits: 1, values: [no, yes], about: the driver may be changed while running}
  Q_NVDRIVER_ADHES: {<<: *permission, about: the driver may set the adhesion}
  Q_NVGUIPERM: {<<: *permission, about: the guidance curve may be used}
  Q_NVINHSMICPERM: {<<: *permission, about: speed inaccuracy may be left uncompensated}
  Q_NVSBFBPERM: {<<: *permission, about: service brake feedback may be used}
  Q_NVSBTSMPERM: {<<: *permission, about: the service brake may be used towards a target}
  Q_NVSRBKTRG: {<<: *permission, about: the service brake may be used towards a target}
  Q_SLEEPSESSION: {<<: *permission, about: sleeping units obey the order}
  Q_STOPLX: {<<: *permission, about: stop before the level crossing}
  Q_TEXTREPORT: {<<: *permission, about: the acknowledgement is reported}

  L_NVKRINT: {bits: 5, about: train length step of the correction factor, values: [0 m, 25 m, 50 m, 75 m, 100 m, 150 m, 200 m, 300 m, 400 m, 500 m, 600 m, 700 m, 800 m, 900 m, 1000 m, 1100 m, 1200 m, 1300 m, 1400 m, 1500 m, 1600 m, 1700 m, 1800 m, 1900 m, 2000 m, 2100 m, 2200 m, 2300 m, 2400 m, 2500 m, 2600 m, 2700 m]}
  L_PACKET: {bits: 13, unit: bits, about: length of the whole packet}
  L_TEXT: {bits: 8, about: characters in the text}
  X_TEXT: {bits: 8, about: a character of ISO 8859-1}

  M_ADHESION: {bits: 1, about: adhesion, values: [slippery, not slippery]}
  M_AXLELOAD: {bits: 7, unit: t, step: 0.5, spare: [81-125, 127], special: {126: above 40 t}, about: axle load}
  M_AXLELOADCAT: {bits: 7, about: axle load category, values: [A, HS17, B1, B2, C2, C3, C4, D2, D3, D4, D4XL, E4, E5]}
  M_CURRENT: {bits: 10, unit: A, step: 10, spare: 1001-1022, special: {1023: no limit}, about: allowed current}
  M_DUP: {bits: 2, default: 0, about: duplicate of a neighbour, values: [none, of the next, of the previous]}
  M_LEVELTEXTDISPLAY: {bits: 3, about: level in which the text shows, values: [level 0, level NTC, level 1, level 2, level 3, any level]}
  M_LEVELTR: {bits: 3, about: level, values: [level 0, level NTC, level 1, level 2, level 3]}
  M_LINEGAUGE:
    bits: 8
    about: loading gauges
    values: {1: G1, 2: GA, 3: G1 GA, 4: GB, 5: G1 GB, 6: GA GB, 7: G1 GA GB, 8: GC, 9: G1 GC, 10: GA GC, 11: G1 GA GC, 12: GB GC, 13: G1 GB GC, 14: GA GB GC, 15: G1 GA GB GC}
  M_MAMODE: {bits: 2, about: mode, values: [on sight, shunting, limited supervision]}
  M_MAMODE@1: {bits: 2, about: mode, values: [on sight, shunting]}
  M_MCOUNT: {bits: 8, about: message counter, special: {254: fits none, 255: fits all}}
  M_MODETEXTDISPLAY:
    bits: 4
    about: mode in which the text shows
    values: {<<: &modes {0: full supervision, 1: on sight, 2: staff responsible, 4: unfitted, 6: stand-by, 7: trip, 8: post trip, 14: reversing, 15: any mode}, 12: limited supervision}
  M_MODETEXTDISPLAY@1: {bits: 4, about: mode in which the text shows, values: {<<: *modes, 11: non-leading}}
  M_NVAVADH: {bits: 5, step: 0.05, spare: 21-31, about: weight of the available adhesion}
  M_NVCONTACT: {bits: 2, about: reaction to a lost radio link, values: [trip, service brake, none]}
  M_NVEBCL: {bits: 4, about: confidence in the emergency brake, values: [50 %, 90 %, 99 %, 99.9 %, 99.99 %, 99.999 %, 99.9999 %, 99.99999 %, 99.999999 %, 99.9999999 %]}
  M_NVKRINT: {bits: 5, step: 0.05, about: correction factor for train length}
  M_NVKTINT: {bits: 5, step: 0.05, about: correction factor for brake build-up}
  M_NVKVINT: {bits: 7, step: 0.02, about: correction factor for speed}
  M_PLATFORM: {bits: 4, about: platform height, values: [200 mm, 300-380 mm, 550 mm, 580 mm, 680 mm, 685 mm, 730 mm, 760 mm, 840 mm, 900 mm, 915 mm, 920 mm, 960 mm, 1100 mm]}
  M_POSITION: {bits: 24, unit: m, spare: 10000000-16777214, special: {16777215: end}, about: track kilometre}
  M_POSITION@1: {bits: 20, unit: m, special: {1048575: end}, about: track kilometre}
  M_TRACKCOND: &condition
    bits: 4
    about: track condition
    values: [no stopping, tunnel stopping area, sound horn, lower pantograph, radio hole, air tightness, no regenerative brake,
      no eddy current service brake, no magnetic shoe brake, main switch off, no eddy current emergency brake]
  M_TRACKCOND@1:
    <<: *condition
    values: [no stopping in tunnel, no stopping on bridge, no stopping, lower pantograph, radio hole, air tightness, no regenerative brake,
      no eddy current service brake, no magnetic shoe brake, main switch off]
  M_TRACKCONDBC: *condition
  M_TRACTION:
    bits: 8
    about: traction system
    special: {0: not fitted, 1: Italy 3 kV, 2: France 25 kV, 3: France 25 kV high speed, 5: France 1.5 kV, 6: Netherlands 1.5 kV,
      7: Netherlands 25 kV, 8: Netherlands 25 kV high speed, 11: Germany 15 kV 600 A, 12: Germany 15 kV 780 A, 13: Germany 15 kV 900 A,
      15: Germany 15 kV 1500 A, 26: Italy 25 kV, 31: Spain 25 kV 1600 mm, 32: Spain 3 kV 220 km/h, 33: Spain 3 kV 160 km/h,
      34: Spain 25 kV 1600/1950 mm, 41: Switzerland 15 kV 1320/1450 mm, 42: Switzerland 15 kV 1450/1600 mm, 43: Switzerland 15 kV 1950 mm,
      44: Switzerland 15 kV 1320/1450/1600 mm, 45: Switzerland 15 kV 1450/1600/1950 mm, 46: Switzerland 15 kV 1320/1450/1600/1950 mm}
  M_VERSION: {bits: 7, spare: [0-15, 18-31], special: {16: 1.0, 17: 1.1, 32: 2.0, 33: 2.1}, about: system version}
  M_VOLTAGE: {bits: 4, about: traction voltage, values: [not fitted, AC 25 kV 50 Hz, AC 15 kV 16.7 Hz, DC 3 kV, DC 1.5 kV, DC 600/750 V]}

  N_ITER: {bits: 5, about: repetitions that follow}
  N_PIG: {bits: 3, about: position in the group, values: [first, second, third, fourth, fifth, sixth, seventh, eighth]}
  N_TOTAL: {bits: 3, about: size of the group, values: [1 balise, 2 balises, 3 balises, 4 balises, 5 balises, 6 balises, 7 balises, 8 balises]}
  NC_CDDIFF: {bits: 4, about: cant deficiency, values: [80 mm, 100 mm, 130 mm, 150 mm, 165 mm, 180 mm, 210 mm, 225 mm, 245 mm, 275 mm, 300 mm]}
  NC_DIFF: {bits: 4, about: train category, values: [freight P, freight G, passenger]}
  NC_DIFF@1:
    bits: 4
    about: train category or cant deficiency
    values: [275 mm, 80 mm, 100 mm, 130 mm, 150 mm, 165 mm, 180 mm, 225 mm, 300 mm, freight P, freight G, passenger, 245 mm, 210 mm]

  NID_BG: {bits: 14, special: {16383: unknown}, about: balise group}
  NID_C: {bits: 10, about: country or region}
  NID_CTRACTION: {bits: 10, about: country's variant of the traction system}
  NID_LOOP: {bits: 14, about: loop}
  NID_LX: {bits: 8, about: level crossing}
  NID_MN: {bits: 24, digits: true, about: radio network}
  NID_NTC: {bits: 8, about: national system}
  NID_PACKET: {bits: 8, about: packet}
  NID_RADIO: {bits: 64, digits: true, special: {0xFFFFFFFFFFFFFFFF: short number}, about: radio subscriber}
  NID_RBC: {bits: 14, special: {16383: last known}, about: RBC}
  NID_RIU: {bits: 14, about: radio infill unit}
  NID_TEXTMESSAGE: {bits: 8, about: text message}
  NID_TSR: {bits: 8, special: {255: not revocable}, about: temporary restriction}
  NID_VBCMK: {bits: 6, about: virtual balise cover}
  NID_XUSER: {bits: 9, about: owner of the data}

  Q_ASPECT: {bits: 1, about: order to shunting moves, values: [stop, go]}
  Q_CONFTEXTDISPLAY: {bits: 1, about: what the acknowledgement does, values: [ends the text, is one more end condition]}
  Q_DIFF: {bits: 2, about: kind of category, values: [cant deficiency, replaces cant deficiency, beside cant deficiency]}
  Q_DIR: {bits: 2, default: 1, about: direction for which the packet holds, values: [reverse, nominal, both]}
  Q_FRONT: {bits: 1, default: 0, about: end of the train that lifts the restriction, values: [tail, front]}
  Q_GDIR: {bits: 1, about: slope, values: [downhill, uphill]}
  Q_LINK: {bits: 1, default: 1, about: linking of the group, values: [unlinked, linked]}
  Q_LINKORIENTATION: {bits: 1, about: direction in which the group is passed, values: [reverse, nominal]}
  Q_LINKREACTION: {bits: 2, about: reaction to a missed group, values: [trip, service brake, none]}
  Q_LOCACC: {bits: 6, unit: m, about: accuracy of the group's position}
  Q_LOOPDIR: {bits: 1, about: direction of the loop against that of the group, values: [opposite, same]}
  Q_LSSMA: {bits: 1, about: display of the lowest supervised speed, values: [off, on]}
  Q_LXSTATUS: {bits: 1, about: state of the level crossing, values: [protected, not protected]}
  Q_MAMODE: {bits: 1, about: supervised location, values: [from the authority, start of the mode]}
  Q_MEDIA: {bits: 1, about: medium, values: [balise, loop]}
  Q_MPOSITION: {bits: 1, about: kilometres in the nominal direction, values: [falling, rising]}
  Q_NVEMRRLS: {bits: 1, about: release of the emergency brake, values: [at standstill, under the permitted speed]}
  Q_NVKVINTSET: {bits: 2, about: kind of train, values: [freight, passenger]}
  Q_NVLOCACC: {bits: 6, unit: m, about: default accuracy of a group's position}
  Q_PBDSR: {bits: 1, about: brake, values: [emergency brake, service brake]}
  Q_PLATFORM: {bits: 2, about: side of the platform, values: [left, right, both]}
  Q_RBC: {bits: 1, about: session with the RBC, values: [terminate, establish]}
  Q_RIU: {bits: 1, about: session with the infill unit, values: [terminate, establish]}
  Q_SCALE: {bits: 2, about: scale of the packet's distances, values: [10 cm, 1 m, 10 m]}
  Q_SRSTOP: {bits: 1, about: order in staff responsible, values: [stop, go]}
  Q_SSCODE: {bits: 4, special: {15: for tests}, about: spreading code}
  Q_SUITABILITY: {bits: 2, about: kind of suitability, values: [loading gauge, axle load, traction]}
  Q_TEXT: {bits: 8, about: fixed text, values: [level crossing not protected, acknowledgement]}
  Q_TEXTCLASS: {bits: 2, about: class of the text, values: [auxiliary, important]}
  Q_TEXTCONFIRM: {bits: 2, about: acknowledgement, values: [none, required, or service brake, or emergency brake]}
  Q_TEXTCONFIRM@1: {bits: 2, about: acknowledgement, values: [none, required, or service brake]}
  Q_TEXTDISPLAY: {bits: 1, about: events needed to show and end the text, values: [any, all]}
  Q_TRACKINIT: {bits: 1, implied: true, about: profile or return to the initial state, values: [profile, initial state]}
  Q_UPDOWN: {bits: 1, default: 1, about: direction of transmission, values: [train to track, track to train]}
  Q_VBCO: {bits: 1, about: order for the cover, values: [remove, set]}
