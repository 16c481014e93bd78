package report

// Version is the one in FyneApp.toml, which a test holds it to. The command line
// can't embed a file above its own folder, and "go install" sets no variables.
const Version = "1.0.0"
