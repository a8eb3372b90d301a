package onboard

import (
	"time"

	"leud/onboard/units"
)

// Key is a key of the cab (OR 2.3.6 and 2.3.10).
type Key string

// Acknowledge is the outside key for warnings, for which Confirm will do too.
const (
	TestKey        Key = "test"
	ResetKey       Key = "reset"
	ReleaseKey     Key = "release"
	ShuntKey       Key = "shunt"
	UpKey          Key = "up"
	DownKey        Key = "down"
	ConfirmKey     Key = "confirm"
	AcknowledgeKey Key = "acknowledge"
)

const (
	// An action is confirmed within this window after its last key.
	confirmFrom, confirmUntil = time.Second, 6 * time.Second
	refusalShown, clearShown  = 3 * time.Second, 2 * time.Second
	beepLength                = 200 * time.Millisecond
	longestPress              = 20 * time.Second
	// Shunting is entered and left below the first speed, and changed at up to the second (OR 4.10.3).
	shuntingEntry, shuntingChange units.Speed = 10, 30
)

// action is what waits for the confirm key.
type action uint8

const (
	noAction action = iota
	testBrake
	resetBrake
	releaseByHand
	shuntInStation
	shuntOnTheLine
	endShunting
	runWithoutData
	editTrainData
)

// panel is the state of the keys and of what is shown for a while.
type panel struct {
	pending   action
	pressedAt time.Duration
	// refusal is of OR 6.3, and reported of OR 6.5 or 6.6.
	refusal, reported                        Code
	refusedAt, clearUntil, beepUntil, freeAt time.Duration
	stuck                                    bool
}

func (c *Computer) beep() { c.panel.beepUntil = c.now + beepLength }

func (c *Computer) takeKeys(in *Input) {
	p := &c.panel
	if !in.KeyHeld || !c.mode.driven() {
		p.freeAt, p.stuck = c.now, false
	} else if !p.stuck && c.now-p.freeAt > longestPress {
		p.stuck = true
		c.report(keyStuck, "a key is held down")
	}
	if p.refusal != 0 && c.now-p.refusedAt >= refusalShown {
		p.refusal = 0
	}
	if p.pending != noAction && c.now-p.pressedAt > confirmUntil {
		p.pending = noAction
		c.refuse(outsideTimeWindow)
	}
	c.dialogue.watch(c)
	for _, key := range in.Keys {
		if c.mode.driven() {
			c.press(key)
		}
	}
}

func (c *Computer) press(key Key) {
	switch p := &c.panel; {
	case key == AcknowledgeKey, key == ConfirmKey && c.warning.open:
		c.warning.open = false
	case key == ConfirmKey && p.pending != noAction:
		c.confirm()
	case key == ConfirmKey && p.refusal != 0:
		p.refusal = 0
	case key == ConfirmKey && p.reported != 0:
		p.reported = 0
	case p.pending == noAction && c.dialogue.step != noDialogue && (key == ConfirmKey || key == UpKey || key == DownKey):
		c.dialogue.press(c, key)
	case key != ConfirmKey:
		wanted := c.actionOf(key)
		if code := c.forbids(wanted); code != 0 && (wanted != endShunting || code != tooFast || c.speed > shuntingChange) {
			p.pending = noAction
			c.refuse(code)
		} else {
			p.pending, p.pressedAt, p.refusal = wanted, c.now, 0
		}
	}
}

func (c *Computer) actionOf(key Key) action {
	choosing := c.panel.pending >= shuntInStation && c.panel.pending <= runWithoutData
	switch {
	case key == TestKey:
		return testBrake
	case key == ResetKey:
		return resetBrake
	case key == ShuntKey && c.mode == Shunting:
		return endShunting
	case key == ShuntKey, key == DownKey && choosing:
		return shuntInStation
	case key == UpKey && choosing:
		return shuntOnTheLine
	case key == ReleaseKey && choosing:
		return runWithoutData
	case key == ReleaseKey:
		return releaseByHand
	case key == UpKey:
		return editTrainData
	}
	return noAction
}

// forbids gives the error of OR 6.3 that stands against an action now, or 0.
func (c *Computer) forbids(a action) Code {
	allowed, slow := c.emergency == "" && c.dialogue.step != testDisplay, !c.moving()
	switch a {
	case noAction:
		allowed = false
	case resetBrake:
		allowed = c.emergency != "" && (c.emergency != RackModeWrong || !c.rack.differs)
	case releaseByHand:
		if allowed {
			return c.mayReleaseByHand()
		}
	case shuntInStation, shuntOnTheLine:
		slow = c.speed < shuntingEntry || c.mode == Shunting && c.speed <= shuntingChange
	case endShunting:
		slow = slow || c.train.confirmed && c.speed < shuntingEntry
	case runWithoutData:
		allowed, slow = allowed && c.mode == Shunting && c.train.confirmed, c.speed <= shuntingChange
	case editTrainData:
		allowed = allowed && c.mode.running()
	}
	switch {
	case !allowed:
		return notAllowed
	case !slow:
		return tooFast
	}
	return 0
}

func (c *Computer) confirm() {
	a := c.panel.pending
	c.panel.pending = noAction
	if c.now-c.panel.pressedAt < confirmFrom {
		c.refuse(outsideTimeWindow)
	} else if code := c.forbids(a); code != 0 {
		c.refuse(code)
	} else {
		c.carryOut(a)
	}
}

func (c *Computer) carryOut(a action) {
	switch a {
	case testBrake:
		c.test = brakeTest{}
		c.brake(BrakeTest)
	case resetBrake:
		c.emergency = ""
		c.stand.begin(c)
		if c.tell(ResetEvent, ""); !c.train.confirmed {
			c.enter(StandBy) // OR 5.2.3
		}
	case releaseByHand:
		c.track.handReleased = true
		c.tell(ReleaseEvent, "manual")
	case shuntInStation:
		c.shunting = c.vehicle.Shunting
		c.enter(Shunting)
	case shuntOnTheLine:
		c.shunting = c.vehicle.ShuntingOnTheLine
		c.enter(Shunting)
	case endShunting:
		c.setOut()
	case runWithoutData:
		c.enter(NoTrackData)
	case editTrainData:
		c.dialogue.begin(c, enterModel)
	}
}
