package loopmodem

import (
	"fmt"

	"leud/telegrams/etcs"
)

// Identity is a loop's NID_C and NID_LOOP.
type Identity struct{ Country, Loop uint16 }

func (id Identity) String() string { return fmt.Sprintf("%d-%d", id.Country, id.Loop) }

// SpreadingCode is Q_SSCODE. A train hears only the loop whose code it has been told.
type SpreadingCode uint8

// Announcement is what a balise tells a train of a loop ahead.
type Announcement struct {
	Identity Identity
	Code     SpreadingCode
}

// IdentityOf gives the identity in a loop's telegram.
func IdentityOf(t *etcs.Telegram) Identity {
	return Identity{uint16(t.Header.Value("NID_C")), uint16(t.Header.Value("NID_LOOP"))}
}

// Announcements gives each packet 134 of a balise's telegram.
func Announcements(t *etcs.Telegram) (all []Announcement) {
	for _, p := range t.Packets {
		if p.Number() == etcs.LoopAnnouncement && p.Understood() {
			id := Identity{uint16(t.Header.Value("NID_C")), uint16(p.Fields.Value("NID_LOOP"))}
			all = append(all, Announcement{id, SpreadingCode(p.Fields.Value("Q_SSCODE"))})
		}
	}
	return all
}
