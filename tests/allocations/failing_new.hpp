// This file is part of the dilated_contours module for OpenCV.
// It is subject to the Apache License 2.0 in the LICENSE file at the top of this distribution.

// Makes one chosen allocation fail. The names are those of C, so that Python's tests can call them too.

#ifndef OPENCV_DILATED_CONTOURS_FAILING_NEW_HPP
#define OPENCV_DILATED_CONTOURS_FAILING_NEW_HPP

extern "C" {

//! Lets so many allocations of this thread succeed, and the next one fail. All later ones succeed again, and with -1
//! all do. Returns how many successes were left of the previous setting, or -1 if its failure has happened.
long failAllocationAfter(long successes);

//! Counts an allocation that does not go through operator new. Returns whether it is the one to fail.
bool allocationFails();
}

#endif
