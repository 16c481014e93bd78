package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/text"
)

const (
	passwordVariable = "FONTSEAL_PASSWORD"
	maxPasswordFile  = 64 << 10 // an access token may pass 4 KB
)

// secrets gets a password or PIN from a file, the environment or a prompt. There
// is no flag for the secret itself, since other users can read arguments.
type secrets struct {
	file string
	read *string // a pipe can be read only once

	neverAsk bool // there is no prompt, as in a dry run
}

func (s *secrets) register(c *cobra.Command) {
	c.Flags().StringVar(&s.file, "password-file", "", "read the password or PIN from the first line of `FILE`; - is standard input")
}

func (s *secrets) supplied() bool { return s.file != "" || os.Getenv(passwordVariable) != "" }

// atHand returns the secrets that were supplied, whether or not the key needed one.
// It starts reading no pipe, which may have a password manager ask.
func (s *secrets) atHand() []string {
	all := []string{os.Getenv(passwordVariable)}
	if s.read != nil || s.file != "" && isRegular(s.file) {
		secret, _ := s.fromFile() // a key that needs it has said what is wrong
		all = append(all, secret)
	}
	return all
}

// ifNeeded tries without a secret, and then once with one. A kind that can do
// without gets one that was supplied at the first try.
func (s *secrets) ifNeeded(kind keys.Kind, of string, try func(secret string) error) error {
	needed := keys.ErrPasswordNeeded
	if !kind.SecretOptional || !s.supplied() {
		if needed = try(""); !errors.Is(needed, keys.ErrPasswordNeeded) {
			return needed
		}
	}
	secret, err := s.get(identity.SecretName(kind) + " for " + of)
	switch {
	case err != nil:
		return fmt.Errorf("%w: %w", needed, err)
	case secret == "" && !kind.SecretOptional:
		return fmt.Errorf("%w, and the one given is empty", needed)
	}
	return try(secret)
}

func (s *secrets) get(prompt string) (string, error) {
	switch {
	case s.file != "":
		return s.fromFile()
	case s.supplied():
		return os.Getenv(passwordVariable), nil
	case s.neverAsk:
		return "", errors.New("none was supplied")
	}
	return promptHidden(prompt)
}

// choose gets a new password, which a prompt asks for twice.
func (s *secrets) choose() (string, error) {
	password, err := s.get("Choose a password for the key")
	if err != nil || s.supplied() {
		return password, err
	}
	again, err := promptHidden("Repeat the password")
	if err == nil && again != password {
		err = errors.New("the two passwords differ")
	}
	return password, err
}

// fromFile accepts a pipe too, as in --password-file <(pass show font-key).
func (s *secrets) fromFile() (string, error) {
	if s.read != nil {
		return *s.read, nil
	}
	file := os.Stdin
	err := error(nil)
	if s.file != keyfile.Stdin {
		if file, err = os.Open(s.file); err != nil {
			return "", fmt.Errorf("%s: %w", s.file, safefile.Explain(err))
		}
		defer func() { _ = file.Close() }()
	}
	data, err := io.ReadAll(io.LimitReader(file, maxPasswordFile))
	line := string(text.Decode(data))
	if end := strings.IndexAny(line, "\r\n"); end >= 0 {
		line = line[:end]
	}
	if strings.Contains(line, "\x00") {
		return "", fmt.Errorf("%s: it holds zero bytes, as no password does; save it as UTF-8", s.file)
	}
	s.read = &line
	return line, safefile.Explain(err)
}

func promptHidden(prompt string) (string, error) {
	terminal := int(os.Stdin.Fd())
	state, err := term.GetState(terminal)
	if err != nil {
		return "", errors.New("there is no terminal to ask on; use --password-file or " + passwordVariable)
	}
	// Ctrl+C must not leave the terminal with its echo off.
	interrupted := make(chan os.Signal, 1)
	signal.Notify(interrupted, os.Interrupt)
	defer close(interrupted)
	defer signal.Stop(interrupted)
	go func() {
		if _, ok := <-interrupted; ok {
			_ = term.Restore(terminal, state)
			os.Exit(int(exitRefused))
		}
	}()
	fmt.Fprint(os.Stderr, text.Visible(prompt)+": ")
	defer fmt.Fprintln(os.Stderr)
	secret, err := term.ReadPassword(terminal)
	return string(secret), err
}

// confirm asks a question on the terminal, unless --yes has answered it.
func confirm(yes bool, question string) error {
	if yes {
		return nil
	}
	if !term.IsTerminal(int(os.Stdin.Fd())) {
		return refusal{fmt.Errorf("%s Add --yes to agree", question)}
	}
	fmt.Fprint(os.Stderr, text.Visible(question)+" [y/N] ")
	answer, _ := bufio.NewReader(os.Stdin).ReadString('\n') // no answer is a no
	if answer = strings.ToLower(strings.TrimSpace(answer)); answer != "y" && answer != "yes" {
		return refusal{errors.New("nothing was changed")}
	}
	return nil
}
