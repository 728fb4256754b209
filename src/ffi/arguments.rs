//! Turning a host's pointers into references, with every check that can be made.
//!
//! Each function here is unsafe for the same reason: the pointer must be NULL or valid for the stated length.

use crate::error::{Error, Result, ensure};
use crate::limits::check_piece_count;
use crate::memory::{Boxed, List};

/// Refuses a pointer to `count` values that cannot be a valid one.
#[inline]
pub(super) fn check_pointer<T>(name: &str, pointer: *const T, count: usize) -> Result<()> {
    #[cold]
    #[inline(never)]
    fn refusal(name: &str, address: usize, alignment: usize, count: usize) -> Error {
        match address {
            0 => Error::InvalidArgument(format!("{name} is NULL")),
            _ if !address.is_multiple_of(alignment) => {
                Error::InvalidArgument(format!("{name} is not aligned to {alignment} bytes"))
            }
            _ => Error::LimitExceeded(format!("{name} cannot hold {count} values: their size overflows")),
        }
    }
    let is_valid = !pointer.is_null() && pointer.is_aligned() && count <= isize::MAX as usize / size_of::<T>();
    if is_valid { Ok(()) } else { Err(refusal(name, pointer.addr(), align_of::<T>(), count)) }
}

/// The one value that `pointer` must point to.
#[inline]
pub(super) unsafe fn object<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    check_pointer(name, pointer, 1)?;
    // SAFETY: it is aligned and not NULL, so by the contract it is valid.
    Ok(unsafe { &*pointer })
}

/// The value behind the pointer at `index` of an array.
pub(super) unsafe fn element<'a, T>(name: &str, index: usize, pointer: *const T) -> Result<&'a T> {
    // SAFETY: the contract is passed on. The name is only put together if it is needed.
    unsafe { object("", pointer).or_else(|_| object(&format!("{name}[{index}]"), pointer)) }
}

/// An input array, which may be NULL if it is empty.
#[inline]
pub(super) unsafe fn array<'a, T>(name: &str, pointer: *const T, count: usize) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_pointer(name, pointer, count)?;
    // SAFETY: it is aligned, not NULL and not too long, so by the contract it is valid for `count` values.
    Ok(unsafe { std::slice::from_raw_parts(pointer, count) })
}

/// An input array that NULL leaves out.
pub(super) unsafe fn optional_array<'a, T>(name: &str, pointer: *const T, count: usize) -> Result<Option<&'a [T]>> {
    // SAFETY: the contract is passed on.
    (!pointer.is_null()).then(|| unsafe { array(name, pointer, count) }).transpose()
}

/// Writes one value to an output, which need not be initialised.
pub(super) unsafe fn put<T>(name: &str, out: *mut T, value: T) -> Result<()> {
    check_pointer(name, out, 1)?;
    // SAFETY: it is aligned and not NULL, so by the contract it is valid for a write.
    unsafe { out.write(value) };
    Ok(())
}

/// Refuses a `size` that no version of a struct that grows can have had.
pub(super) fn check_size<T>(name: &str, size: usize, smallest: usize) -> Result<()> {
    const LARGEST: usize = 4096;
    ensure!(
        (smallest..=LARGEST).contains(&size) && size.is_multiple_of(align_of::<T>()),
        "{name} = {size} is not the size of this struct: set it to the sizeof, which is {} in this version",
        size_of::<T>()
    );
    Ok(())
}

/// A struct that grows. What a newer header's struct sets beyond `T` is refused.
pub(super) unsafe fn sized<'a, T>(name: &str, pointer: *const T) -> Result<&'a T> {
    check_pointer(name, pointer, 1)?;
    // SAFETY: the contract is passed on.
    unsafe { known_part(pointer) }.map_err(|error| error.within(name))
}

unsafe fn known_part<'a, T>(pointer: *const T) -> Result<&'a T> {
    // SAFETY: by the contract the struct starts with its size, and is that long.
    unsafe {
        let size = pointer.cast::<usize>().read();
        check_size::<T>("size", size, size_of::<T>())?;
        let unknown = std::slice::from_raw_parts(pointer.add(1).cast::<u8>(), size - size_of::<T>());
        ensure!(unknown.iter().all(|&byte| byte == 0), "size = {size} sets fields that this version does not have");
        Ok(&*pointer)
    }
}

/// Reads an array of structs that grow, given by its start, its count and its stride.
pub(super) unsafe fn sized_array<T, U>(
    name: &str,
    (start, count, stride): (*const T, usize, usize),
    read: impl Fn(&T) -> Result<U>,
) -> Result<List<U>> {
    check_piece_count(count)?;
    if count > 0 {
        check_pointer(name, start, count)?;
        let fits = (size_of::<T>()..=isize::MAX as usize / count).contains(&stride);
        ensure!(
            fits && stride.is_multiple_of(align_of::<T>()),
            "the stride of {name}, {stride}, does not suit its struct"
        );
    }
    // SAFETY: by the contract an element lies at each stride. It starts with its size, and is that long.
    let element = |index: usize| unsafe {
        let element = start.byte_add(index * stride);
        let size = element.cast::<usize>().read();
        ensure!(size <= stride, "size = {size} is more than the stride of {stride}");
        read(known_part(element)?)
    };
    (0..count).map(|index| element(index).map_err(|error| error.within(format_args!("{name}[{index}]")))).collect()
}

/// Writes as much of a struct that grows as fits in the `size` bytes that the host has for it.
pub(super) unsafe fn put_sized<T>(name: &str, out: *mut T, size: usize, smallest: usize, value: T) -> Result<()> {
    check_pointer(name, out, 1)?;
    check_size::<T>("size", size, smallest).map_err(|error| error.within(name))?;
    // SAFETY: by the contract `out` is valid for `size` bytes, and no more are written.
    unsafe { out.cast::<u8>().copy_from_nonoverlapping((&raw const value).cast(), size.min(size_of::<T>())) };
    Ok(())
}

/// The same for an `out` in which the host has set `size`, its first field. `make` is given that size.
pub(super) unsafe fn put_into_sized<T>(out: *mut T, smallest: usize, make: impl FnOnce(usize) -> T) -> Result<()> {
    check_pointer("out", out, 1)?;
    // SAFETY: by the contract the struct starts with its size, which the host has set.
    unsafe {
        let size = out.cast::<usize>().read();
        put_sized("out", out, size, smallest, make(size))
    }
}

/// Sets `*out` to a new handle that holds what `make` returns, or to NULL if that fails.
pub(super) unsafe fn put_handle<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T>) -> Result<()> {
    // SAFETY: the contract is passed on. After the first write the second cannot fail, so nothing leaks.
    unsafe {
        put("out", out, std::ptr::null_mut())?;
        put("out", out, Boxed::new(make()?).into_raw())
    }
}

/// Sets `out[..count]` to new handles that hold what `make` returns, which is no more, and the rest to NULL.
pub(super) unsafe fn put_handles<T, I: IntoIterator<Item = T>>(
    out: *mut *mut T,
    count: usize,
    make: impl FnOnce() -> Result<I>,
) -> Result<()> {
    check_piece_count(count)?;
    if count > 0 {
        check_pointer("out", out, count)?;
    }
    // SAFETY: it is aligned and not NULL, so by the contract it is valid for `count` writes.
    unsafe {
        (0..count).for_each(|index| out.add(index).write(std::ptr::null_mut()));
        // All are boxed before any is given away, since memory may run out.
        let handles: List<Boxed<T>> = make()?.into_iter().map(Boxed::new).collect();
        (0..count).zip(handles).for_each(|(index, handle)| out.add(index).write(handle.into_raw()));
    }
    Ok(())
}

/// Writes the `count` values that `make` returns to `out`, which has room for `capacity`.
#[inline]
pub(super) unsafe fn put_all<T, U: From<T>>(
    out: *mut U,
    (name, capacity): (&str, usize),
    count: usize,
    make: impl FnOnce() -> Result<Vec<T>>,
) -> Result<()> {
    ensure!(capacity >= count, BufferTooSmall: "{name} = {capacity} but the result needs {count}");
    if count > 0 {
        check_pointer("out", out, capacity)?;
    }
    // SAFETY: it is aligned and not NULL, so by the contract it is valid for `count` writes.
    (0..count).zip(make()?).for_each(|(index, value)| unsafe { out.add(index).write(value.into()) });
    Ok(())
}

/// Frees a handle from [`put_handle`], or nothing if it is NULL.
pub(super) unsafe fn free_handle<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: by the contract it came from `Boxed::into_raw`, and has not been freed.
        drop(unsafe { Box::from_raw(handle) });
    }
}
