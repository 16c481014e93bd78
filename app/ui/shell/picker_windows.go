package shell

import "github.com/fontseal/fontseal/app/ui/internal/platform"

func chooseFolder(title string) (string, error) { return platform.ChooseFolder(title) }
