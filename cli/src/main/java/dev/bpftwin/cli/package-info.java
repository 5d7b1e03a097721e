/** The command line. Its commands, flags, outputs and exit statuses are stable; its classes are not an API. */
@NullMarked
package dev.bpftwin.cli;

import org.jspecify.annotations.NullMarked;
