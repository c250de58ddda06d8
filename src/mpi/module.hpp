// The functions of assay-mpi.so. The program loads it only under mpirun, so that it neither needs
// nor starts MPI otherwise.
#pragma once

#include <cstddef>

extern "C" {

void assay_mpi_start(int* rank, int* size);

/// Calls `take` on rank 0 with each rank's text, in their order, and then ends MPI.
void assay_mpi_gather(const char* text, std::size_t length,
                      void (*take)(void* context, const char* text, std::size_t length),
                      void* context);
}
