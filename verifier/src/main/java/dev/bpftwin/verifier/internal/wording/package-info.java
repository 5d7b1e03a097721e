/**
 * Everything that a log says of a rejection, in the words of each kernel.
 *
 * <p>To find the rule behind a line of a log, search here for its words, and then for the uses of the constant. To add
 * the words of another kernel, append {@code .with(BEHAVIOUR, "template")} to the constant, or for an older kernel
 * {@code .without}: no rule changes. {@link
 * dev.bpftwin.verifier.internal.verdict.Wording} says how a template is written.
 *
 * <p>The messages are many small enums, since a class is set up whole when one of its constants is first used.
 */
@NullMarked
package dev.bpftwin.verifier.internal.wording;

import org.jspecify.annotations.NullMarked;
