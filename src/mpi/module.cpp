#include "src/mpi/module.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <string>
#include <thread>

namespace {

// A message's size is an int, so a text goes in pieces. An empty one ends it.
constexpr std::size_t piece = 1 << 28;

// A blocking call would spin on a core that a rank still at work could use.
void await(MPI_Request& request) {
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

std::string receive(int rank) {
  std::string text;
  for (int count = 1; count > 0;) {
    MPI_Status status;
    MPI_Probe(rank, 0, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_CHAR, &count);
    const std::size_t held = text.size();
    text.resize(held + static_cast<std::size_t>(count));
    MPI_Recv(&text[held], count, MPI_CHAR, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  }
  return text;
}

}  // namespace

void assay_mpi_start(int* rank, int* size) {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, rank);
  MPI_Comm_size(MPI_COMM_WORLD, size);
}

void assay_mpi_gather(const char* text, std::size_t length,
                      void (*take)(void* context, const char* text, std::size_t length),
                      void* context) {
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  MPI_Request all_done = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &all_done);
  await(all_done);
  if (rank == 0) {
    take(context, text, length);
    for (int other = 1; other < size; ++other) {
      const std::string received = receive(other);
      take(context, received.data(), received.size());
    }
  } else {
    for (std::size_t sent = 0, count = 1; count > 0; sent += count) {
      count = std::min(piece, length - sent);
      MPI_Send(text + sent, static_cast<int>(count), MPI_CHAR, 0, 0, MPI_COMM_WORLD);
    }
  }
  MPI_Finalize();
}
