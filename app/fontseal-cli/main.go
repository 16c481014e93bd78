// Command fontseal-cli signs and verifies OpenType fonts. It needs no display.
// Run "fontseal-cli help" for its commands.
//
//go:debug x509negativeserial=1
//go:debug rsa1024min=0
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	_ "github.com/fontseal/fontseal/app/fontseal-cli/internal/heap" // for fewer page faults
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// exitCode is an error that has been reported already.
type exitCode int

const (
	exitOK      exitCode = 0 // all done, or all trusted
	exitRefused exitCode = 1 // some font is not trusted, or was refused
	exitUsage   exitCode = 2 // wrong usage, or a path can't be read
)

func (e exitCode) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

func (e exitCode) orNil() error {
	if e == exitOK {
		return nil
	}
	return e
}

// refusal marks an error as exitRefused. Any other is exitUsage.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

func main() { os.Exit(int(run())) }

func run() exitCode {
	limitGarbage()
	root := withWildcards(newRoot())
	root.SetOut(stdout)
	err := withBackupHint(root.Execute())
	if stdout.err != nil {
		err = fmt.Errorf("the results could not be written: %w", stdout.err)
	}
	var code exitCode
	if err == nil || errors.As(err, &code) {
		return code
	}
	for _, line := range errorLines(err) {
		warn(line)
	}
	if errors.As(err, new(refusal)) {
		return exitRefused
	}
	return exitUsage
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "fontseal-cli",
		Short: "Sign and verify OpenType fonts",
		Long: `Sign and verify OpenType fonts. A PATH may be a folder or a zip.

Passwords and PINs come from a prompt, from --password-file or from FONTSEAL_PASSWORD.
Exit status: 0 all done or all trusted; 1 some font is not, or was refused;
2 wrong usage, or a path can't be read.`,
		Version:       report.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error {
		return fmt.Errorf("%w; see \"%s --help\"", err, c.CommandPath())
	})
	return group(root,
		verifyCommand(false), inspectCommand(), compareCommand(), signCommand(), countersignCommand(), timestampCommand(),
		repairCommand(), placeholderCommand(), removeCommand(), labelCommand(), releaseCommand(),
		catalogueCommand(), identifyCommand(), identityCommand(), trustCommand(), pageCommand(),
		undoCommand(), redoCommand(),
	)
}

// group makes a command of commands. Naming none of them is wrong usage, where
// cobra would print help and succeed.
func group(parent *cobra.Command, commands ...*cobra.Command) *cobra.Command {
	parent.AddCommand(commands...)
	parent.Args = cobra.ArbitraryArgs // cobra's own error takes several lines
	parent.SuggestionsMinimumDistance = 2
	parent.RunE = func(c *cobra.Command, args []string) error {
		if len(args) > 0 {
			if similar := c.SuggestionsFor(args[0]); len(similar) > 0 {
				return fmt.Errorf("unknown command %q; did you mean %q?", args[0], similar[0])
			}
			return fmt.Errorf("unknown command %q; see \"%s --help\"", args[0], c.CommandPath())
		}
		fmt.Fprint(os.Stderr, c.UsageString())
		return exitUsage
	}
	return parent
}

// somePaths is cobra.MinimumNArgs(1) with a hint.
func somePaths(c *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("name at least one file: %s", c.UseLine())
	}
	return nil
}

func warn(message string) { fmt.Fprintln(os.Stderr, "fontseal-cli:", text.Visible(message)) }
