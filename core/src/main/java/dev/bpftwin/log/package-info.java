/**
 * Reads and compares verifier logs.
 *
 * <pre>{@code
 * VerifierLog log = VerifierLog.parse(outcome.log().text());
 * log.lastInstruction().ifPresent(insn -> System.out.println(insn.index() + ": " + log.error()));
 *
 * LogDifference.first(expected, actual, 3).ifPresent(System.out::println);
 * }</pre>
 */
@NullMarked
package dev.bpftwin.log;

import org.jspecify.annotations.NullMarked;
