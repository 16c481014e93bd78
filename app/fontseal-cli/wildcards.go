package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/internal/wildcard"
)

// withWildcards has a command and those below it expand the patterns among their
// arguments, where the shell has not. An identity's NAME is no pattern.
func withWildcards(command *cobra.Command) *cobra.Command {
	for _, below := range command.Commands() {
		withWildcards(below)
	}
	if run := command.RunE; run != nil && !strings.HasPrefix(command.Use, command.Name()+" NAME") {
		command.RunE = func(c *cobra.Command, args []string) error {
			paths := wildcard.Expand(args)
			if err := c.ValidateArgs(paths); err != nil {
				return err
			}
			return run(c, paths)
		}
	}
	return command
}
