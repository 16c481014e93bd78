//go:build !cgo

package token

import (
	"context"
	"errors"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

var errNoTokens = errors.New("hardware tokens are unavailable in this build, which was made without cgo")

// List fails: loading a driver needs cgo.
func List(string) ([]Listing, error) { return nil, errNoTokens }

// ListWithPIN fails: loading a driver needs cgo.
func ListWithPIN(string, string) (Listing, error) { return Listing{}, errNoTokens }

func open(context.Context, keys.Source) (keys.Key, error) { return nil, errNoTokens }
