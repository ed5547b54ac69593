// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

#include "failing_new.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>
#include <utility>

namespace {

constexpr long NEVER = -1;

thread_local long successesLeft = NEVER;

void* allocateOrNull(std::size_t size)
{
    return allocationFails() ? nullptr : std::malloc(std::max<std::size_t>(size, 1));
}

void* allocateOrThrow(std::size_t size)
{
    if (void* memory = allocateOrNull(size))
        return memory;
    throw std::bad_alloc();
}

} // namespace

long failAllocationAfter(long successes)
{
    return std::exchange(successesLeft, successes);
}

bool allocationFails()
{
    return successesLeft != NEVER && successesLeft-- == 0;
}

// Every form is replaced, since a sanitizer would otherwise pair its own with these.
// clang-format off
void* operator new(std::size_t size) { return allocateOrThrow(size); }
void* operator new[](std::size_t size) { return allocateOrThrow(size); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return allocateOrNull(size); }
void* operator new[](std::size_t size, const std::nothrow_t&) noexcept { return allocateOrNull(size); }
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete[](void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
void operator delete[](void* memory, std::size_t) noexcept { std::free(memory); }
void operator delete(void* memory, const std::nothrow_t&) noexcept { std::free(memory); }
void operator delete[](void* memory, const std::nothrow_t&) noexcept { std::free(memory); }
// clang-format on
