// The modules that wrap linear-algebra libraries. They lie beside the subsolvers and are loaded on demand, so that a
// solve which does not need them pays nothing for them. Their entry points are private to one build of slcl.
#pragma once

#include <string_view>

#include "linalg/compressed_rows.hpp"

namespace slcl {

class Factorization;

inline constexpr std::string_view scotch_backend = "scotch";
inline constexpr std::string_view mumps_backend = "mumps";
inline constexpr std::string_view distributed_mumps_backend = "mumps-mpi";

/// Writes a nested-dissection order of a graph that has each edge in both directions. False on failure.
using DissectionEntry = bool(const CompressedRows& graph, int* order);

/// The caller owns the result.
using MumpsEntry = Factorization*(const CompressedRows& pattern);

/// Joins the other ranks, and returns this one's number. Rank 0 must call the `leave` entry in the end. On the others
/// it returns only once that has happened, having taken part in every factorization until then.
using JoinEntry = int();
using LeaveEntry = void();
using RanksEntry = int();

enum class Loading { required, optional, never };

/// Null if the module is not there, unless that is to throw Error.
void* find_symbol(std::string_view backend, const char* name, Loading loading);

template <class Entry>
Entry* load_entry(std::string_view backend, const char* name, Loading loading = Loading::required) {
  return reinterpret_cast<Entry*>(find_symbol(backend, name, loading));
}

template <class Entry>
Entry* find_loaded_entry(std::string_view backend, const char* name) {
  return load_entry<Entry>(backend, name, Loading::never);
}

}  // namespace slcl
