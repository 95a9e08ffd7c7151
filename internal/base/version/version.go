// Package version names this build of biview.
package version

import "runtime/debug"

// release is set by the linker in release archives.
var release string

// String returns the release's version, or else the one that Go derives from
// the checkout, such as v1.2.0 or v0.0.0-20260101120000-0123456789ab.
func String() string {
	if release != "" {
		return release
	}
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" && build.Main.Version != "(devel)" {
		return build.Main.Version
	}
	return "development"
}
