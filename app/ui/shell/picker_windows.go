package shell

import "github.com/fontseal/fontseal/app/ui/internal/platform"

func showSystemDialog(p Pick) (string, error) {
	switch p.Kind {
	case PickFolder:
		return platform.ChooseFolder(p.Title)
	case PickDestination:
		return platform.ChooseDestination(p.Title, p.Name)
	}
	return platform.ChooseFile(p.Title)
}
