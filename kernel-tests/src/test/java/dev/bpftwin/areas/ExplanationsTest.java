package dev.bpftwin.areas;

import static dev.bpftwin.junit.Fixtures.VM_6_18;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.bpftwin.explain.Diagnosis;
import dev.bpftwin.junit.KernelExtension;
import dev.bpftwin.junit.KernelTest;
import dev.bpftwin.junit.SharedKernels;
import dev.bpftwin.junit.TestKernel;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.Loader;
import dev.bpftwin.loader.ProgramResult;
import dev.bpftwin.matrix.Workload;
import dev.bpftwin.matrix.internal.run.Input;
import dev.bpftwin.suite.Areas;
import dev.bpftwin.witnesses.internal.script.Answer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** What {@code explain} makes of the logs of the rejected programs in {@link Areas}. */
class ExplanationsTest {
    /** A file, a program, and what its explanation says, in order. */
    private static final String STORIES = """
            everyday.c | header_kept_across_a_store | before a call of bpf_skb_store_bytes | may move here | bpf_skb_store_bytes(ctx
            everyday.c | slot_off_by_one | offset 264 of a map value that has 264 | the offset, a number from 0 to 256 | event->length
            everyday.c | offset_too_wide_to_check | too large for a length check | 65535
            everyday.c | signed_index | may be negative | is a number with no lower bound
            dynptrs.c | data_after_release | used after bpf_ringbuf_submit_dynptr | bpf_dynptr_data( | stops being a pointer
            dynptrs.c | used_after_one_byte_is_overwritten | initialised here | LOCAL(view) | ends here | [13] = 1
            dynptrs.c | slot_read_directly | the bytes of this dynptr are used as data
            packet_dynptrs.c | slice_after_a_global_function_pulls | a global function, which may move | pulls(ctx)
            callbacks.c | may_not_run_at_all | null on one path | a callback runs never
            iterators.c | left_early | iterator is not destroyed | NUMBERS( | bpf_iter_num_destroy()
            iterators.c | destroyed_twice | initialised here | ends here | bpf_iter_num_destroy(&numbers)
            graphs.c | borrowed_after_the_lock | only valid until bpf_spin_unlock
            functions.c | callers_bounds_are_forgotten | indexes is a global function
            functions.c | stack_one_byte_over | needs 528 bytes | 264 | function 1 | 256 | function 2
            ownership.c | lock_kept | still open | begins here | LOCK(value)
            ownership.c | address_of_a_task_followed | a number is used as a pointer | bpf_get_current_task
            control_flow.s | loop_without_progress | may never end
            """;

    @TestFactory
    @ExtendWith(KernelExtension.class)
    Stream<DynamicTest> tellsWhatHappenedEarlier(SharedKernels kernels) {
        return STORIES.lines()
                .map(line -> List.of(line.split(" \\| ", -1)))
                .map(story -> dynamicTest(story.get(1), () -> {
                    for (int level : List.of(LogRequest.BASIC, LogRequest.VERBOSE)) {
                        try (LiveObject live = open(kernels.get(VM_6_18).loader(), story.get(0), level)) {
                            assertThat(explain(live, story.get(1))).containsSubsequence(story.subList(2, story.size()));
                        }
                    }
                }));
    }

    @KernelTest(VM_6_18)
    void hasAdviceForEveryRejection(TestKernel kernel) {
        Loader model = Loader.on(kernel.model());
        List<String> explanations = new ArrayList<>();
        for (String file : Areas.fileNames()) {
            try (LiveObject live = open(model, file, LogRequest.BASIC)) {
                Areas.stated(file, false).forEach((program, answer) -> {
                    if (!answer.equals(Answer.ACCEPTED)) {
                        explanations.add(program + ": " + explain(live, program));
                    }
                });
            }
        }
        assertThat(explanations)
                .isNotEmpty()
                .allSatisfy(text -> assertThat(text)
                        .contains("error: ", "help: ")
                        .doesNotContain("the verifier rejected the program", "{call}"));
    }

    private static LiveObject open(Loader loader, String file, int level) {
        LogRequest log = LogRequest.level(level | LogRequest.STATISTICS);
        return loader.open(
                Input.of(Workload.of(Areas.loadable(file))).get(0).read(),
                LoadOptions.builder().log(log).build());
    }

    private static String explain(LiveObject live, String program) {
        try (ProgramResult result = live.check(program)) {
            return Diagnosis.ofLog(result.outcome()
                            .map(outcome -> outcome.log().text())
                            .orElse(""))
                    .map(Diagnosis::toString)
                    .orElse("")
                    .replaceAll("\\s+", " ");
        }
    }
}
