/** A Java agent that prints the files that its JVM opens, as the kernel sees them. */
@NullMarked
package example.agent;

import org.jspecify.annotations.NullMarked;
