package fetch

import (
	"context"
	"errors"
)

// In a browser nothing is fetched, and package net/http would add a megabyte to
// the download.

func (Client) do(context.Context, string, string, []byte) ([]byte, error) {
	return nil, errors.New("the check page does not use the network")
}

func statusText(int) string { return "" }
