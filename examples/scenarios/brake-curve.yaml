# He coasts at 67 km/h, which takes 222 m to stop from with 2 % added to the speed, and 214 m really. The brake comes
# 505 m after the distant group, where the confidence interval is 15 m. So he stops about 23 m short of km 1.741.
format: 1
title: The curve stops a careless driver before the target
clause: OR 4.4, 4.17, 5.7
line: lines/block.yaml
train: {track: main, at: 0.950, facing: up, service_brake: false}
driver: careless
expect:
  events: ["authority: 741 m", "emergency brake: braking curve", stopped]
  between: [1.712, 1.726]
  protected: true
