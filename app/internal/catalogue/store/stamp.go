package store

import "fmt"

// Stamp is the same for as long as the catalogue is. It reads no record.
func (s Store) Stamp() string {
	stamp, _, err := s.stamp()
	return fmt.Sprintf("%s %x %v %v", s.Path(), stamp, err, s.CheckFolder())
}
