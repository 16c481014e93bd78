package plan

import (
	"errors"
	"fmt"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// NoBackupsError stops a change that would lose something where no backup can be kept.
type NoBackupsError struct{ Cause error }

func (e NoBackupsError) Error() string {
	return "what is there would be lost, and no backup can be kept: " + e.Cause.Error()
}

func (e NoBackupsError) Unwrap() error { return e.Cause }

// CheckBackups returns a NoBackupsError unless a profile can take backups. The zero
// profile is that of a user who has none.
func CheckBackups(p profile.Profile) error {
	if p == (profile.Profile{}) {
		return NoBackupsError{errors.New("there is no home folder, and FONTSEAL_HOME is not set")}
	}
	if err := safefile.CheckFolder(p.BackupsFolder()); err != nil {
		return NoBackupsError{fmt.Errorf("%s: %w", p.BackupsFolder(), err)}
	}
	return nil
}
