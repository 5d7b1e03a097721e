/* The channel over stdin and stdout, buffered both ways. */
#include "stub.h"

enum { BUFFER_BYTES = 1 << 16 };

static u8 input[BUFFER_BYTES], output[BUFFER_BYTES];
static u64 input_start, input_end, output_end;

static void receive(void *into, u64 size)
{
	for (u64 done = 0, count; done < size; done += count) {
		while (input_start == input_end) {
			long got = SYS(read, STDIN, input, sizeof(input));

			if (got == -EINTR)
				continue;
			if (got <= 0)
				quit(0);
			input_start = 0;
			input_end = got;
		}
		count = smaller(size - done, input_end - input_start);
		memcpy((u8 *)into + done, input + input_start, count);
		input_start += count;
	}
}

static void flush(void)
{
	write_all(STDOUT, output, output_end);
	output_end = 0;
}

static void send(const void *data, u64 size)
{
	if (size > sizeof(output) - output_end) {
		flush();
		write_all(STDOUT, data, size);
	} else {
		memcpy(output + output_end, data, size);
		output_end += size;
	}
}

const struct channel standard_streams = {receive, send, flush};
