// Package heap makes the first megabytes of a short-lived program's heap cheap.
// Import it for its effect, which it has on Linux alone.
//
// Checking a few hundred fonts takes a tenth of a second, and in a virtual
// machine a fifth of that goes to page faults and the first collections.
package heap
