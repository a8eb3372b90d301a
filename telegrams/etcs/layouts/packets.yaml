# The headers of SUBSET-026 8.4.2 and 8.4.3, and the packets of 7.4.2 and 6.5.1.5 that a balise or loop may
# carry. The fields are those after NID_PACKET, Q_DIR and L_PACKET. "infill" is what SUBSET-040 4.2.4.5 and
# 6.2.1.1 allow after packet 136, and "loop" what 4.2.4.4 allows a loop before it.
format: 1
headers:
  balise: [Q_UPDOWN, M_VERSION, Q_MEDIA, N_PIG, N_TOTAL, M_DUP, M_MCOUNT, NID_C, NID_BG, Q_LINK]
  loop: [Q_UPDOWN, M_VERSION, Q_MEDIA, NID_C, NID_LOOP]

packets:
  - {number: 0, name: cover_marker, title: virtual balise cover marker, since: 2.0, on: [balise], bare: true, fields: [NID_VBCMK]}
  - {number: 2, name: version_order, title: system version order, since: 1.1, on: [balise], fields: [M_VERSION]}
  - number: 3
    name: national_values
    title: national values
    since: 2.0
    on: [balise]
    fields:
      - [Q_SCALE, D_VALIDNV, NID_C, {repeat: N_ITER, of: NID_C}]
      - [V_NVSHUNT, V_NVSTFF, V_NVONSIGHT, V_NVLIMSUPERV, V_NVUNFIT, V_NVREL, D_NVROLL]
      - [Q_NVSBTSMPERM, Q_NVEMRRLS, Q_NVGUIPERM, Q_NVSBFBPERM, Q_NVINHSMICPERM]
      - &override [V_NVALLOWOVTRP, V_NVSUPOVTRP, D_NVOVTRP, T_NVOVTRP, D_NVPOTRP, M_NVCONTACT, T_NVCONTACT, M_NVDERUN, D_NVSTFF, Q_NVDRIVER_ADHES]
      - [A_NVMAXREDADH1, A_NVMAXREDADH2, A_NVMAXREDADH3, Q_NVLOCACC]
      - &braking
        - [M_NVAVADH, M_NVEBCL, Q_NVKINT]
        - if: Q_NVKINT
          fields:
            - series: sets
              fields:
                - [Q_NVKVINTSET, {if: Q_NVKVINTSET, fields: [A_NVP12, A_NVP23]}]
                - {series: speeds, fields: [V_NVKVINT, M_NVKVINT, {if: Q_NVKVINTSET, fields: [M_NVKVINT]}]}
            - {series: lengths, fields: [L_NVKRINT, M_NVKRINT]}
            - M_NVKTINT
  - number: 3
    name: national_values
    title: national values
    until: 1.1
    on: [balise]
    fields:
      - [Q_SCALE, D_VALIDNV, {repeat: N_ITER, of: NID_C}]
      - [V_NVSHUNT, V_NVSTFF, V_NVONSIGHT, V_NVUNFIT, V_NVREL, D_NVROLL, Q_NVSRBKTRG, Q_NVEMRRLS]
      - *override
  - number: 5
    name: linking
    title: linking
    on: [balise, infill]
    fields:
      - Q_SCALE
      - series: links
        fields:
          - D_LINK
          - &group [Q_NEWCOUNTRY, {if: Q_NEWCOUNTRY, fields: [NID_C]}, NID_BG]
          - [Q_LINKORIENTATION, Q_LINKREACTION, Q_LOCACC]
  - number: 6
    name: cover_order
    title: virtual balise cover order
    since: 1.1
    on: [balise]
    several: true
    fields: [Q_VBCO, NID_VBCMK, NID_C, {if: Q_VBCO, fields: [T_VBC]}]
  - number: 12
    name: authority
    title: level 1 movement authority
    on: [balise, infill]
    fields:
      - [Q_SCALE, V_MAIN, V_EMA, T_EMA]
      - repeat: N_ITER
        as: sections
        fields:
          - L_SECTION
          - &timer [Q_SECTIONTIMER, {if: Q_SECTIONTIMER, fields: [T_SECTIONTIMER, D_SECTIONTIMERSTOPLOC]}]
      - L_ENDSECTION
      - *timer
      - [Q_ENDTIMER, {if: Q_ENDTIMER, fields: [T_ENDTIMER, D_ENDTIMERSTARTLOC]}]
      - [Q_DANGERPOINT, {if: Q_DANGERPOINT, fields: [D_DP, V_RELEASEDP]}]
      - [Q_OVERLAP, {if: Q_OVERLAP, fields: [D_STARTOL, T_OL, D_OL, V_RELEASEOL]}]
  - number: 13
    name: staff_responsible_distance
    title: staff responsible distance from a loop
    since: 2.0
    on: [loop]
    fields: [Q_SCALE, *group, {series: references, fields: [*group, D_SR]}]
  - {number: 16, name: repositioning, title: repositioning, on: [balise], fields: [Q_SCALE, L_SECTION]}
  - number: 21
    name: gradients
    title: gradient profile
    on: [balise, infill]
    fields: [Q_SCALE, {series: steps, fields: [D_GRADIENT, Q_GDIR, G_A]}]
  - number: 27
    name: speeds
    title: static speed profile
    since: 2.0
    on: [balise, infill]
    fields:
      - Q_SCALE
      - series: steps
        fields:
          - [D_STATIC, V_STATIC, Q_FRONT]
          - repeat: N_ITER
            as: categories
            fields: [Q_DIFF, {if: Q_DIFF, is: 0, fields: [NC_CDDIFF]}, {if: Q_DIFF, not: 0, fields: [NC_DIFF]}, V_DIFF]
  - number: 27
    name: speeds
    title: static speed profile
    until: 1.1
    on: [balise, infill]
    fields:
      - Q_SCALE
      - series: steps
        fields: [D_STATIC, V_STATIC, Q_FRONT, {repeat: N_ITER, as: categories, fields: [NC_DIFF, V_DIFF]}]
  - number: 39
    name: traction
    title: change of traction system
    since: 2.0
    on: [balise, infill]
    fields:
      - [Q_SCALE, D_TRACTION]
      - &voltage [M_VOLTAGE, {if: M_VOLTAGE, not: 0, fields: [NID_CTRACTION]}]
  - {number: 39, name: traction, title: change of traction system, until: 1.1, on: [balise, infill], fields: [Q_SCALE, D_TRACTION, M_TRACTION]}
  - {number: 40, name: current, title: change of allowed current, since: 2.0, on: [balise, infill], fields: [Q_SCALE, D_CURRENT, M_CURRENT]}
  - number: 41
    name: level_transition
    title: level transition order
    on: [balise, infill]
    fields:
      - [Q_SCALE, D_LEVELTR]
      - series: levels
        fields:
          - &level [M_LEVELTR, {if: M_LEVELTR, fields: [NID_NTC]}]
          - L_ACKLEVELTR
  - {number: 42, name: session, title: session management, on: [balise], fields: [Q_RBC, NID_C, NID_RBC, NID_RADIO, Q_SLEEPSESSION]}
  - number: 44
    name: national
    title: data for outside ETCS
    since: 2.0
    on: [balise, loop, infill]
    several: true
    fields: [NID_XUSER, {if: NID_XUSER, is: 102, fields: [NID_NTC]}]
  - {number: 44, name: national, title: data for outside ETCS, until: 1.1, on: [balise, loop, infill], several: true, fields: [NID_XUSER]}
  - {number: 45, name: radio_network, title: radio network registration, on: [balise], fields: [NID_MN]}
  - {number: 46, name: conditional_transition, title: conditional level transition order, on: [balise], fields: [{series: levels, fields: *level}]}
  - {number: 49, name: shunting_balises, title: balises of a shunting area, on: [balise, infill], fields: [{repeat: N_ITER, as: groups, fields: *group}]}
  - number: 51
    name: axle_loads
    title: axle load speed profile
    since: 2.0
    on: [balise, infill]
    fields:
      - &initial [Q_SCALE, Q_TRACKINIT, {if: Q_TRACKINIT, fields: [D_TRACKINIT]}]
      - if: Q_TRACKINIT
        is: 0
        fields:
          - series: steps
            fields: [D_AXLELOAD, L_AXLELOAD, Q_FRONT, {repeat: N_ITER, as: loads, fields: [M_AXLELOADCAT, V_AXLELOAD]}]
  # The table in 6.5.1.5.10 has Q_TRACKINIT but nothing that depends on it. It is read here as in every other packet.
  - number: 51
    name: axle_loads
    title: axle load speed profile
    until: 1.1
    on: [balise, infill]
    fields:
      - *initial
      - if: Q_TRACKINIT
        is: 0
        fields:
          - series: steps
            fields: [D_AXLELOAD, L_AXLELOAD, Q_FRONT, {repeat: N_ITER, as: loads, fields: [M_AXLELOAD, V_AXLELOAD]}]
  - number: 52
    name: braking_distance
    title: permitted braking distance
    since: 2.0
    on: [balise, infill]
    fields:
      - *initial
      - {if: Q_TRACKINIT, is: 0, fields: [{series: steps, fields: [D_PBD, Q_GDIR, G_PBDSR, Q_PBDSR, D_PBDSR, L_PBDSR]}]}
  - number: 65
    name: restriction
    title: temporary speed restriction
    on: [balise, infill]
    several: true
    fields: [Q_SCALE, NID_TSR, D_TSR, L_TSR, Q_FRONT, V_TSR]
  - {number: 66, name: revocation, title: revocation of a temporary restriction, on: [balise, infill], several: true, fields: [NID_TSR]}
  - {number: 67, name: metal_masses, title: big metal masses, on: [balise, infill], fields: [Q_SCALE, {series: steps, fields: [D_TRACKCOND, L_TRACKCOND]}]}
  - number: 68
    name: track_conditions
    title: track conditions
    on: [balise, infill]
    fields: [*initial, {if: Q_TRACKINIT, is: 0, fields: [{series: steps, fields: [D_TRACKCOND, L_TRACKCOND, M_TRACKCOND]}]}]
  - number: 69
    name: platforms
    title: station platforms
    since: 2.0
    on: [balise, infill]
    fields: [*initial, {if: Q_TRACKINIT, is: 0, fields: [{series: steps, fields: [D_TRACKCOND, L_TRACKCOND, M_PLATFORM, Q_PLATFORM]}]}]
  - number: 70
    name: suitability
    title: route suitability
    since: 2.0
    on: [balise, infill]
    fields: &suitability
      - *initial
      - if: Q_TRACKINIT
        is: 0
        fields:
          - series: steps
            fields:
              - [D_SUITABILITY, Q_SUITABILITY]
              - {if: Q_SUITABILITY, is: 0, fields: [M_LINEGAUGE]}
              - {if: Q_SUITABILITY, is: 1, fields: [M_AXLELOADCAT]}
              - {if: Q_SUITABILITY, is: 2, fields: *voltage}
  - number: 70
    name: suitability
    title: route suitability
    until: 1.1
    on: [balise, infill]
    fields:
      - *initial
      - if: Q_TRACKINIT
        is: 0
        fields:
          - series: steps
            fields:
              - [D_SUITABILITY, Q_SUITABILITY]
              - {if: Q_SUITABILITY, is: 1, fields: [M_AXLELOAD]}
              - {if: Q_SUITABILITY, is: 2, fields: [M_TRACTION]}
  - {number: 71, name: adhesion, title: adhesion factor, on: [balise, infill], fields: [Q_SCALE, D_ADHESION, L_ADHESION, M_ADHESION]}
  - number: 72
    name: text
    title: plain text message
    since: 2.0
    on: [balise]
    fields:
      - &display
        - [Q_SCALE, Q_TEXTCLASS, Q_TEXTDISPLAY, D_TEXTDISPLAY]
        - &event [M_MODETEXTDISPLAY, M_LEVELTEXTDISPLAY, {if: M_LEVELTEXTDISPLAY, fields: [NID_NTC]}]
        - [L_TEXTDISPLAY, T_TEXTDISPLAY, *event, Q_TEXTCONFIRM]
      - &confirmation
        if: Q_TEXTCONFIRM
        not: 0
        fields: [Q_CONFTEXTDISPLAY, Q_TEXTREPORT, {if: Q_TEXTREPORT, fields: [NID_TEXTMESSAGE, NID_C, NID_RBC]}]
      - {repeat: L_TEXT, of: X_TEXT}
  - {number: 72, name: text, title: plain text message, until: 1.1, on: [balise], fields: [*display, {repeat: L_TEXT, of: X_TEXT}]}
  - {number: 76, name: fixed_text, title: fixed text message, since: 2.0, on: [balise], fields: [*display, *confirmation, Q_TEXT]}
  - number: 79
    name: position
    title: geographical position
    on: [balise]
    fields: [Q_SCALE, {series: references, fields: [*group, D_POSOFF, Q_MPOSITION, M_POSITION]}]
  - number: 80
    name: modes
    title: mode profile
    since: 2.0
    on: [balise, infill]
    fields: [Q_SCALE, {series: steps, fields: [D_MAMODE, M_MAMODE, V_MAMODE, L_MAMODE, L_ACKMAMODE, Q_MAMODE]}]
  - number: 80
    name: modes
    title: mode profile
    until: 1.1
    on: [balise, infill]
    fields: [Q_SCALE, {series: steps, fields: [D_MAMODE, M_MAMODE, V_MAMODE, L_MAMODE, L_ACKMAMODE]}]
  - number: 88
    name: level_crossing
    title: level crossing
    since: 2.0
    on: [balise, infill]
    several: true
    fields: [Q_SCALE, NID_LX, D_LX, L_LX, Q_LXSTATUS, {if: Q_LXSTATUS, fields: [V_LX, Q_STOPLX, {if: Q_STOPLX, fields: [L_STOPLX]}]}]
  - {number: 90, name: track_ahead_free, title: track ahead free up to the transition to level 2 or 3, on: [balise], fields: *group}
  - {number: 131, name: rbc_transition, title: RBC transition order, on: [balise], fields: [Q_SCALE, D_RBCTR, NID_C, NID_RBC, NID_RADIO, Q_SLEEPSESSION]}
  - {number: 132, name: shunting, title: danger for shunting, on: [balise], fields: [Q_ASPECT]}
  - {number: 133, name: radio_infill, title: radio infill area, on: [balise], fields: [Q_SCALE, Q_RIU, NID_C, NID_RIU, NID_RADIO, D_INFILL, NID_C, NID_BG]}
  - {number: 134, name: loop_announcement, title: loop announcement, on: [balise], fields: [Q_SCALE, NID_LOOP, D_LOOP, L_LOOP, Q_LOOPDIR, Q_SSCODE]}
  - {number: 135, name: stop_shunting, title: stop shunting on desk opening, since: 1.1, on: [balise]}
  - {number: 136, name: infill, title: infill location reference, on: [balise, loop], fields: *group}
  - {number: 137, name: staff_responsible, title: stop if in staff responsible, on: [balise], fields: [Q_SRSTOP]}
  - {number: 138, name: reversing_area, title: reversing area, on: [balise, infill], fields: [Q_SCALE, D_STARTREVERSE, L_REVERSEAREA]}
  - {number: 139, name: reversing, title: reversing supervision, on: [balise, infill], fields: [Q_SCALE, D_REVERSE, V_REVERSE]}
  - {number: 141, name: default_gradient, title: default gradient for temporary restrictions, on: [balise], fields: [Q_GDIR, G_TSR]}
  - {number: 145, name: no_consistency_reaction, title: inhibition of the group consistency reaction, since: 1.1, on: [balise], several: true}
  - {number: 180, name: lowest_speed_display, title: display of the lowest supervised speed, since: 2.0, on: [balise, loop], fields: [Q_LSSMA, {if: Q_LSSMA, fields: [T_LSSMA]}]}
  - {number: 181, name: limited_supervision, title: generic limited supervision marker, since: 2.0, on: [balise]}
  - {number: 200, name: cover_marker, title: virtual balise cover marker, since: 1.1, until: 1.1, on: [balise], fields: [NID_VBCMK]}
  - number: 203
    name: braking_values
    title: national values for braking curves
    since: 1.1
    until: 1.1
    on: [balise]
    fields: [Q_NVGUIPERM, Q_NVSBFBPERM, Q_NVINHSMICPERM, A_NVMAXREDADH1, A_NVMAXREDADH2, A_NVMAXREDADH3, *braking]
  - number: 206
    name: track_conditions_2
    title: track conditions as in version 2
    since: 1.1
    until: 1.1
    on: [balise, infill]
    fields: [*initial, {if: Q_TRACKINIT, is: 0, fields: [{series: steps, fields: [D_TRACKCOND, L_TRACKCOND, M_TRACKCONDBC]}]}]
  - {number: 207, name: suitability_2, title: route suitability as in version 2, since: 1.1, until: 1.1, on: [balise, infill], fields: *suitability}
  - {number: 239, name: traction_2, title: change of traction system as in version 2, since: 1.1, until: 1.1, on: [balise, infill], fields: [Q_SCALE, D_TRACTION, *voltage]}
  - {number: 254, name: default, title: default information, on: [balise, loop], several: true}
