/**
 * Measures a real kernel once, so that the model can predict it from then on.
 *
 * <pre>{@code
 * Twin twin = Snapshot.DEFAULT.take(Target.parse("ssh:customer-host"));
 * twin.write(Path.of("customer.twin"));
 * Target model = Target.parse("model:customer.twin");
 * }</pre>
 */
@NullMarked
package dev.bpftwin.matrix.snapshot;

import org.jspecify.annotations.NullMarked;
