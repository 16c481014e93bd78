package plan

// noteWebFonts names the web fonts that differ from their desktop fonts.
func (s *sealing) noteWebFonts() {}
