// The search for an answer, run by run. Most solves take one run of the outer loop.
#pragma once

#include <memory>
#include <optional>

#include "optimality/judge.hpp"
#include "outer/ledger.hpp"
#include "search/candidates.hpp"
#include "slcl/log.hpp"

namespace slcl {

class FormulaNlp;
class KinkWatcher;
struct Formulation;

/// What the search on the user's problem shares with those on its branches.
struct Context {
  const Settings& settings;
  const Options& options;
  const Factories& factories;
  Ledger& ledger;
  Log& log;
  bool is_branch = false;          ///< If so, only its iterations are logged.
  KinkWatcher* watcher = nullptr;  ///< The runs end once it sees a zigzag.
  bool may_have_kinks = true;      ///< A graph tells.
};

/// What a run works with, and what a re-solve takes over from it.
struct Setup {
  std::shared_ptr<const Layout> layout{};
  std::optional<Sizes> sizes{};  ///< If empty, the run finds them at its start.
  std::shared_ptr<const SubsolverFactory> factory{};
  std::unique_ptr<Subsolver> subsolver{};
};

/// Starts from the NLP's point and, if the settings say so, its multipliers. A setup that still fits is kept, and is
/// left as the last run used it. The formulation, if it is given, is looked into.
Answer search(const Context& context, CheckedNlp& nlp, Setup& setup, Formulation* formulation = nullptr);

/// A search from scratch on a problem that serves the user's, for which only the iterations are logged.
Answer search_aside(const Context& context, FormulaNlp& nlp, Start start, int max_restarts);

/// Reads what the NLP declares. Preparing a formulation's derivatives calls the checkpoint every so often,
/// and at its end.
NlpData read_problem(Nlp& nlp, const Settings& settings, const Factories& factories,
                     const std::function<void()>& checkpoint = {});

}  // namespace slcl
