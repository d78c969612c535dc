/** The commands that measure disks, and show and import their profiles. */
@NullMarked
package dev.platter.tools.cli.profile;

import org.jspecify.annotations.NullMarked;
