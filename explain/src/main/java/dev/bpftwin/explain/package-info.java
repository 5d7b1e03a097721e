/**
 * Says what is wrong with a rejected program, as a compiler would.
 *
 * <pre>{@code
 * try (ProgramResult result = object.check("drop_blocked", LogRequest.level(LogRequest.BASIC))) {
 *     Diagnosis.of(result, spec).ifPresent(System.out::println);
 * }
 * }</pre>
 */
@NullMarked
package dev.bpftwin.explain;

import org.jspecify.annotations.NullMarked;
