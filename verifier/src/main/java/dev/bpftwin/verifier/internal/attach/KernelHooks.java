package dev.bpftwin.verifier.internal.attach;

import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.kernel.ProgramType;
import dev.bpftwin.verifier.internal.access.LsmHooks;
import dev.bpftwin.verifier.internal.contract.Kfuncs;
import dev.bpftwin.verifier.internal.contract.Trait;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.program.Program;
import dev.bpftwin.verifier.internal.type.TypeRef;
import dev.bpftwin.verifier.internal.wording.AttachFault;
import java.util.OptionalInt;

/**
 * What programs may do on which of the kernel's functions. The names are in {@link HookLists}. Predicts
 * {@code bpf_lsm_verify_prog}, {@code check_attach_modify_return} and {@code check_non_sleepable_error_inject}.
 */
final class KernelHooks {
    private static final String LSM_PREFIX = "bpf_lsm_";

    private KernelHooks() {}

    static boolean maySleep(Program program, String function) {
        Profile profile = program.profile();
        if (program.type() == ProgramType.LSM) {
            return LsmHooks.maySleep(function, profile);
        }
        return (takesInjection(profile, function) && !HookLists.ATOMIC_INJECTION.contains(profile, function))
                || Kfuncs.allowsModifyReturn(function, profile)
                        .filter(traits -> traits.contains(Trait.MAY_SLEEP))
                        .isPresent();
    }

    static boolean isModifiable(Profile profile, String function) {
        return function.startsWith("security_")
                || takesInjection(profile, function)
                || Kfuncs.allowsModifyReturn(function, profile).isPresent();
    }

    static void checkPermitted(Program program, TypeRef function) {
        Profile profile = program.profile();
        String name = function.name();
        if (program.type() == ProgramType.LSM) {
            checkSecurityHook(program, function);
        } else if (isUntraceable(profile, name)) {
            throw AttachFault.UNTRACEABLE.refusal(name);
        } else if (AttachTargets.seesResult(program) && HookLists.NEVER_RETURN.contains(profile, name)) {
            throw AttachFault.NEVER_RETURNS.refusal(name);
        }
    }

    /** Trampolines call these themselves, under the configs that make them real functions. */
    private static boolean isUntraceable(Profile profile, String function) {
        boolean preemptibleRcu = profile.configured("CONFIG_PREEMPT_RCU", true);
        return HookLists.USED_BY_TRAMPOLINES.contains(profile, function)
                && profile.has(Behaviour.UNTRACEABLE_FUNCTIONS)
                && switch (function) {
                    case "rcu_read_unlock_strict" -> !preemptibleRcu && !profile.configured("CONFIG_TINY_RCU", false);
                    case "__rcu_read_lock", "__rcu_read_unlock" -> preemptibleRcu;
                    case "preempt_count_add", "preempt_count_sub" ->
                        profile.configured("CONFIG_DEBUG_PREEMPT", false)
                                || profile.configured("CONFIG_TRACE_PREEMPT_TOGGLE", false);
                    default -> profile.configured("CONFIG_SMP", true);
                };
    }

    private static void checkSecurityHook(Program program, TypeRef function) {
        if (!program.gplCompatible()) {
            throw AttachFault.LSM_NOT_GPL.refusal();
        }
        String hook = hookName(function.name());
        if (HookLists.DISABLED_LSM.contains(program.profile(), hook)) {
            throw AttachFault.DISABLED_HOOK.refusal(function.id(), function.name());
        }
        // This union has a member for each hook, where other functions have the prefix too.
        OptionalInt hooks = function.btf().find("security_list_options", BtfKind.UNION);
        if (hooks.isEmpty()
                || function.btf().composite(hooks.getAsInt()).orElseThrow().members().stream()
                        .noneMatch(member -> member.name().equals(hook))) {
            throw AttachFault.WRONG_TARGET_NAME.refusal(function.id(), function.name());
        }
    }

    private static String hookName(String function) {
        return function.startsWith(LSM_PREFIX) ? function.substring(LSM_PREFIX.length()) : "";
    }

    /** Where no function is marked for error injection, newer kernels go by the prefix of the native system calls. */
    private static boolean takesInjection(Profile profile, String function) {
        if (!profile.configured("CONFIG_FUNCTION_ERROR_INJECTION", false)) {
            return profile.architecture().isNativeSystemCall(function)
                    && profile.has(Behaviour.SYSTEM_CALLS_WITHOUT_INJECTION);
        }
        return profile.architecture().isSystemCall(function)
                || HookLists.INJECTION.contains(profile, function)
                || HookLists.ATOMIC_INJECTION.contains(profile, function);
    }
}
