package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/profile"
)

// stampFlags say where time stamps come from.
type stampFlags struct {
	stampURL, proxy string
	legacyStamp     bool
}

func (c *changeCommand) timestampFlags() {
	c.Flags().StringVar(&c.stampURL, "timestamp", "", "get a time stamp from the RFC 3161 server at `URL`")
	c.Flags().BoolVar(&c.legacyStamp, "legacy-timestamp", false, "speak the older Authenticode protocol to that server")
	proxyFlag(c.Command, &c.proxy)
	_ = c.RegisterFlagCompletionFunc("timestamp", cobra.FixedCompletions(change.TimestampServers, cobra.ShellCompDirectiveNoFileComp))
}

// checkAddresses holds the flags to the rule for stored addresses.
func checkAddresses(timestampURL, proxy string) error {
	return (&profile.Settings{TimestampURL: timestampURL, Proxy: proxy}).Check()
}

// prepareStamps puts the flags into the request.
func (c *changeCommand) prepareStamps() error {
	if c.stampURL == "" && (c.legacyStamp || c.request.Action == change.Timestamp || c.Flags().Changed("timestamp")) {
		return errors.New("name a time-stamp server, as in --timestamp " + change.TimestampServers[0])
	}
	if c.stampURL != "" {
		c.request.Options.Timestamp = change.TimestampServer(c.stampURL, c.legacyStamp, c.proxy)
	}
	return checkAddresses(c.stampURL, c.proxy)
}
