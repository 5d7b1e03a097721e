/** Users' text: reading it however it was saved, and keeping it text in each kind of output. */
@NullMarked
package dev.bpftwin.text;

import org.jspecify.annotations.NullMarked;
