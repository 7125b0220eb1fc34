/**
 * The part of quickjs-wasi's WebAssembly interface that the worker uses. The package's own wrapper is of no use here:
 * it instantiates asynchronously, and its handles do not survive a reset of the memory.
 */

/** An address in the guest's memory. */
export type Pointer = number
/** The address of a boxed JavaScript value. */
export type Handle = number

export interface QuickJs {
  memory: WebAssembly.Memory
  __stack_pointer: WebAssembly.Global
  _initialize(): void
  malloc(bytes: number): Pointer
  free(pointer: Pointer): void
  qjs_init(): number
  qjs_set_interrupt_handler(enabled: number): void
  qjs_set_max_stack_size(bytes: number): void
  qjs_set_memory_limit(bytes: number): void
  qjs_set_gc_threshold(bytes: number): void
  qjs_get_allocated_size(): number
  qjs_compile(code: Pointer, length: number, file: Pointer, evalFlags: number, flags: number, size: Pointer): Pointer
  qjs_eval_bytecode(bytecode: Pointer, length: number): Handle
  qjs_call(callee: Handle, self: Handle, count: number, args: Pointer): Handle
  qjs_is_job_pending(): number
  qjs_execute_pending_job(): number
  qjs_new_host_function(name: Pointer, length: number, arity: number): Handle
  qjs_new_string(text: Pointer, length: number): Handle
  qjs_new_error(): Handle
  qjs_get_undefined(): Handle
  qjs_get_exception(): Handle
  qjs_get_prop_string(object: Handle, name: Pointer): Handle
  qjs_get_string_len(value: Handle, length: Pointer): Pointer
  qjs_is_exception(value: Handle): number
  qjs_is_string(value: Handle): number
  qjs_free_cstring(text: Pointer): void
}

/** The linker puts the stack first. It grows down from here, and the data and the heap follow. */
export const STACK_TOP = 1024 * 1024
/** What a guest may use of it. The rest is for QuickJS's frames between two of its checks. */
export const STACK_BYTES = 896 * 1024
export const WASM_PAGE = 64 * 1024

export interface Imports {
  /** Called every few thousand instructions. */
  poll(): void
  /** `args` points to `count` handles. */
  call(count: number, args: Pointer): Handle
  now(): number
}

const NOT_SUPPORTED = 52
const refuse = (): number => NOT_SUPPORTED
const nothing = (): number => 0

/** These imports are all that the engine can reach: no file, no socket, no environment, not even standard output. */
export function instantiate(wasm: WebAssembly.Module, imports: Imports): QuickJs {
  const quickjs: QuickJs = new WebAssembly.Instance(wasm, {
    env: {
      host_interrupt() {
        imports.poll()
        return 0
      },
      host_call: (_name: Pointer, _length: number, _self: Handle, count: number, args: Pointer) =>
        imports.call(count, args),
      // The engine keeps to UTC. Local time comes from the worker, through guest/date.ts.
      host_get_timezone_offset: nothing,
      host_promise_rejection: nothing,
      host_module_normalize: nothing,
      host_module_load: nothing,
    },
    wasi_snapshot_preview1: {
      clock_time_get(_clock: number, _precision: bigint, result: Pointer) {
        new DataView(quickjs.memory.buffer).setBigUint64(result, BigInt(imports.now()) * 1_000_000n, true)
        return 0
      },
      // Only the C library's start-up asks, and the base image has to be the same in every worker.
      random_get: nothing,
      fd_close: refuse,
      fd_fdstat_get: refuse,
      fd_seek: refuse,
      fd_write: refuse,
    },
  }).exports as unknown as QuickJs
  return quickjs
}
