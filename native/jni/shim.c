/*
 * The native half of JniBackend. It uses neither a C library nor jni.h, so that one build runs on
 * glibc and musl alike and can be cross-compiled without a sysroot.
 */
#include "../stub/linux.h"

/* A JNIEnv and a JavaVM both point to a table of functions. The JNI specification fixes the places. */
typedef void (*const *const *jni)(void);
enum { VM_GET_ENV = 6, FIND_CLASS = 6, REGISTER_NATIVES = 215, NEW_DIRECT_BYTE_BUFFER = 229 };
enum { JNI_VERSION_1_8 = 0x10008, JNI_ERR = -1 };

struct method {
	const char *name, *signature;
	void *function;
};

/* JniBackend writes its own name over this. Exported, so that no compiler assumes the text. */
__attribute__((visibility("default"))) char bpftwin_class_name[1024] = "<the name of the class goes here>";

static long call(jni env, void *self, long number, long a, long b, long c, long d, long e, long f)
{
	(void)env, (void)self;
	return system_call(number, a, b, c, d, e, f);
}

static void *view(jni env, void *self, long address, int size)
{
	(void)self;
	return ((void *(*)(jni, void *, long))(*env)[NEW_DIRECT_BYTE_BUFFER])(env, (void *)address, size);
}

__attribute__((visibility("default"))) int JNI_OnLoad(jni vm, void *reserved)
{
	static const struct method methods[] = {
		{"syscall", "(JJJJJJJ)J", call},
		{"view", "(JI)Ljava/nio/ByteBuffer;", view},
	};
	void *class;
	jni env;

	(void)reserved;
	if (((int (*)(jni, jni *, int))(*vm)[VM_GET_ENV])(vm, &env, JNI_VERSION_1_8))
		return JNI_ERR;
	class = ((void *(*)(jni, const char *))(*env)[FIND_CLASS])(env, bpftwin_class_name);
	if (!class || ((int (*)(jni, void *, const struct method *, int))(*env)[REGISTER_NATIVES])(env, class, methods, 2))
		return JNI_ERR;
	return JNI_VERSION_1_8;
}
