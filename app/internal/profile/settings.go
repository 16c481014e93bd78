package profile

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/internal/fetch"
)

const maxRecent = 10

// TimestampChoices are the values of Settings.Timestamp.
var TimestampChoices = []string{"", "always", "never"}

// NoFallback is the Settings.TimestampFallback that asks for no second server.
const NoFallback = "none"

// Settings are the window's preferences. The zero value holds the defaults, and
// no field holds a secret.
type Settings struct {
	Header
	Identity string   `json:"identity,omitempty"` // the ID of the one last chosen
	Theme    string   `json:"theme,omitempty"`    // "light", "dark", or empty for the system's
	Recent   []string `json:"recent,omitempty"`
	Page     string   `json:"page,omitempty"` // the folder that the check page was last published into

	Catalogue string `json:"catalogue,omitempty"` // the catalogue's folder; empty for the profile's
	ByFolder  bool   `json:"byFolder,omitempty"`  // list a release by folder, and not by family

	Digest        string `json:"digest,omitempty"`
	Unlocked      bool   `json:"unlocked,omitempty"`
	NoFontDetails bool   `json:"noFontDetails,omitempty"` // don't fill the next two from the name table
	Description   string `json:"description,omitempty"`
	URL           string `json:"url,omitempty"`

	Timestamp         string `json:"timestamp,omitempty"` // "always", "never", or empty for CA-issued identities
	TimestampURL      string `json:"timestampURL,omitempty"`
	TimestampLegacy   bool   `json:"timestampLegacy,omitempty"`
	TimestampFallback string `json:"timestampFallback,omitempty"` // an address, NoFallback, or empty for the default
	Proxy             string `json:"proxy,omitempty"`
	AllowPrivate      bool   `json:"allowPrivate,omitempty"` // for revocation addresses
}

// Check refuses an address that is unusable or holds a password.
func (s *Settings) Check() error {
	addresses := map[string]string{"time-stamp server": s.TimestampURL, "proxy": s.Proxy}
	if s.TimestampFallback != NoFallback {
		addresses["second time-stamp server"] = s.TimestampFallback
	}
	for name, address := range addresses {
		if _, err := fetch.ParseURL(address); address != "" && err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// AddRecent puts paths at the head of the recent ones.
func (s *Settings) AddRecent(paths ...string) {
	paths = paths[:min(len(paths), maxRecent)]
	older := slices.DeleteFunc(slices.Clone(s.Recent), func(p string) bool { return slices.Contains(paths, p) })
	s.Recent = slices.Concat(paths, older[:min(len(older), maxRecent-len(paths))])
}

func (p Profile) settingsPath() string { return filepath.Join(p.Config, "settings.json") }

// Settings returns the stored settings, or with an error the defaults.
func (p Profile) Settings() (Settings, error) {
	var s Settings
	if err := LoadIfThere(p.settingsPath(), &s); err != nil {
		return Settings{}, err
	}
	if strings.EqualFold(strings.TrimSpace(s.TimestampFallback), NoFallback) {
		s.TimestampFallback = NoFallback
	}
	for _, choice := range []struct {
		value *string
		known []string
	}{{&s.Theme, []string{"", "light", "dark"}}, {&s.Timestamp, TimestampChoices}} {
		*choice.value = strings.ToLower(strings.TrimSpace(*choice.value))
		if !slices.Contains(choice.known, *choice.value) {
			return Settings{}, fmt.Errorf("%s has %q where one of %q belongs", p.settingsPath(), *choice.value, choice.known)
		}
	}
	return s, nil
}

// UpdateSettings applies a change to the settings as they are on disk.
func (p Profile) UpdateSettings(change func(*Settings)) error {
	var s Settings
	return p.Update(p.settingsPath(), &s, func() error {
		change(&s)
		return s.Check()
	})
}
