package ui

import "github.com/fontseal/fontseal/app/internal/desktop"

func chooseFolder(title string) (string, error) { return desktop.ChooseFolder(title) }
