package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
)

// stampFlags say where time stamps come from.
type stampFlags struct {
	stampURLs   []string
	proxy       string
	legacyStamp bool
}

func (c *changeCommand) timestampFlags() {
	c.Flags().StringArrayVar(&c.stampURLs, "timestamp", nil, "get a time stamp from the RFC 3161 server at `URL`; repeat it for servers to fall back on")
	if c.request.Action != plan.Label {
		c.Flags().BoolVar(&c.legacyStamp, "legacy-timestamp", false, "speak the older Authenticode protocol to those servers")
	}
	proxyFlag(c.Command, &c.proxy)
	_ = c.RegisterFlagCompletionFunc("timestamp", cobra.FixedCompletions(plan.TimestampServers, cobra.ShellCompDirectiveNoFileComp))
}

// prepareStamps puts the flags into the request.
func (c *changeCommand) prepareStamps() error {
	none := len(c.stampURLs) == 0 && (c.legacyStamp || c.request.Action == plan.Timestamp || c.Flags().Changed("timestamp"))
	switch {
	case none || slices.Contains(c.stampURLs, ""):
		return errors.New("name a time-stamp server, as in --timestamp " + plan.TimestampServers[0])
	case len(c.stampURLs) > dsig.MaxTimestampServers:
		return fmt.Errorf("--timestamp may be given at most %d times", dsig.MaxTimestampServers)
	}
	if len(c.stampURLs) > 0 {
		c.request.Roots = trustedRoots()
	}
	// The flags are held to the rule for stored addresses.
	next := &c.request.Timestamp
	for _, address := range c.stampURLs {
		if err := (&profile.Settings{TimestampURL: address}).Check(); err != nil {
			return err
		}
		*next = plan.TimestampServer(address, c.legacyStamp, c.proxy)
		next = &(*next).Fallback
	}
	return (&profile.Settings{Proxy: c.proxy}).Check()
}

// stampHint says what to do about an error that wraps dsig.ErrTimestamp.
func (c *changeCommand) stampHint(err error) string {
	protocol := errors.Is(err, dsig.ErrProtocol) && c.Flags().Lookup("legacy-timestamp") != nil
	switch {
	case c.request.Action == plan.Timestamp && !protocol:
		return ""
	case !protocol && !c.request.MayGoUnstamped():
		return " Try another server."
	case !protocol:
		return " Try another server, or leave out --timestamp to sign without."
	case c.legacyStamp:
		return " Try it without --legacy-timestamp, or try another server."
	}
	return " Try it with --legacy-timestamp, or try another server."
}
