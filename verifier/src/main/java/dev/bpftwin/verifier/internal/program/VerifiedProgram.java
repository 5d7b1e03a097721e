package dev.bpftwin.verifier.internal.program;

import dev.bpftwin.verifier.internal.map.ModelMap;
import java.util.List;

/**
 * A program that passed the verifier.
 *
 * @param program as {@code AttachTargets.resolve} returned it
 * @param subprograms the main one first, without those removed as dead code
 * @param maps all that its instructions name, in the order of first use
 * @param overridesReturn whether it calls {@code bpf_override_return}
 */
public record VerifiedProgram(
        Program program, List<SubprogramSummary> subprograms, List<ModelMap> maps, boolean overridesReturn) {}
