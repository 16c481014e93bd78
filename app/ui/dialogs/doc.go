// Package dialogs holds the sheets that the window opens: for identities, trust,
// settings, the check page and the outcome of an action.
package dialogs
