#include "json_result.hpp"

#include <boost/locale/utf.hpp>
#include <cmath>
#include <initializer_list>
#include <string_view>

#include "number_text.hpp"

namespace slcl::ampl {
namespace {

std::string json(double value) { return std::isfinite(value) ? number_text(value) : "null"; }

std::string json(long value) { return std::to_string(value); }

/// A byte that is not part of valid UTF-8 is taken as Latin-1, so that the file stays valid whatever the names.
std::string json(std::string_view text) {
  namespace utf = boost::locale::utf;
  constexpr std::string_view hex = "0123456789abcdef";
  std::string quoted = "\"";
  while (!text.empty()) {
    const char* next = text.begin();
    const utf::code_point letter = utf::utf_traits<char>::decode(next, text.end());
    if (letter < ' ' || letter == utf::illegal || letter == utf::incomplete) {
      const auto byte = static_cast<unsigned char>(text.front());
      quoted.append("\\u00").append({hex[byte / 16], hex[byte % 16]});
      next = text.begin() + 1;
    } else {
      quoted.append(letter == '"' || letter == '\\' ? "\\" : "").append(text.begin(), next);
    }
    text = {next, text.end()};
  }
  return quoted + '"';
}

using Members = std::initializer_list<std::pair<std::string_view, std::string>>;

std::string object(Members members, std::string_view indent = "") {
  std::string text = "{";
  for (const auto& [name, value] : members) {
    if (text.size() > 1) text += indent.empty() ? ", " : ",";
    text.append(indent).append(json(name)).append(": ").append(value);
  }
  return text + (indent.empty() ? "}" : "\n}\n");
}

template <class Element>
std::string array(std::size_t size, Element element) {
  std::string text = "[";
  for (std::size_t k = 0; k < size; ++k)
    text.append(k == 0 ? "\n    " : ",\n    ").append(element(static_cast<int>(k)));
  return text + (size == 0 ? "]" : "\n  ]");
}

std::string_view name_of(Culprit::Kind kind) {
  switch (kind) {
    case Culprit::Kind::violated_row: return "violated_row";
    case Culprit::Kind::conflicting_row: return "conflicting_row";
    case Culprit::Kind::lower_bound: return "lower_bound";
    case Culprit::Kind::upper_bound: return "upper_bound";
    case Culprit::Kind::runaway_variable: return "runaway_variable";
  }
  return "";
}

}  // namespace

std::string json_text(Nlp& model, const Result& result) {
  const auto variable = [&](int j) {
    return object({{"name", json(model.get_variable_name(j))},
                   {"value", json(result.x[j])},
                   {"z_lower", json(result.z_lower[j])},
                   {"z_upper", json(result.z_upper[j])}});
  };
  const auto constraint = [&](int i) {
    return object({{"name", json(model.get_constraint_name(i))},
                   {"value", json(result.g[i])},
                   {"lambda", json(result.lambda[i])}});
  };
  const auto culprit = [&](int k) {
    const auto& [kind, index, name, amount] = result.culprits[k];
    return object(
        {{"kind", json(name_of(kind))}, {"index", json(long{index})}, {"name", json(name)}, {"amount", json(amount)}});
  };
  const KktError& error = result.error;
  const Counts& counts = result.counts;
  const Times& times = result.times;
  return object({{"status", json(to_string(result.status))},
                 {"message", json(result.message)},
                 {"subsolver", json(result.subsolver)},
                 {"objective", json(result.objective)},
                 {"error", object({{"infeasibility", json(error.infeasibility)},
                                   {"stationarity", json(error.stationarity)},
                                   {"complementarity", json(error.complementarity)}})},
                 {"counts", object({{"majors", json(counts.majors)},
                                    {"minors", json(counts.minors)},
                                    {"f", json(counts.f)},
                                    {"gradient", json(counts.gradient)},
                                    {"g", json(counts.g)},
                                    {"jacobian", json(counts.jacobian)},
                                    {"hessian", json(counts.hessian)}})},
                 {"times", object({{"total", json(times.total)},
                                   {"evaluation", json(times.evaluation)},
                                   {"factorization", json(times.factorization)}})},
                 {"culprits", array(result.culprits.size(), culprit)},
                 {"variables", array(result.x.size(), variable)},
                 {"constraints", array(result.g.size(), constraint)}},
                "\n  ");
}

}  // namespace slcl::ampl
