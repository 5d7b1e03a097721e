/**
 * The seam between whoever prepares a program and whoever judges it.
 *
 * <p>A {@link dev.bpftwin.kernel.Kernel} is a real kernel or a model of one. It takes requests that mirror the
 * {@code bpf()} commands and answers each with an {@link dev.bpftwin.kernel.Outcome}:
 *
 * <pre>{@code
 * ProgramLoad load = ProgramLoad.builder(ProgramType.XDP, instructions).log(LogRequest.level(1)).build();
 * try (Outcome outcome = kernel.loadProgram(load)) {
 *     System.out.println(outcome.verdict() + "\n" + outcome.log().text());
 * }
 * }</pre>
 */
@NullMarked
package dev.bpftwin.kernel;

import org.jspecify.annotations.NullMarked;
