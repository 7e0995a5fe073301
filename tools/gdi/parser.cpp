// CLI11 finds the subcommand, sorts the words among the flags, and lays out the help. It never sees what follows "--",
// nor converts a value: it would read 010 as eight, and split "[a,b]" in a list.
#include "parser.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <map>

#include "launcher/launcher.hpp"

namespace gdi::command {
namespace {

using Words = std::vector<std::string>;

bool is_positional(const Flag& flag) {
    return flag.kind == Flag::Kind::argument || flag.kind == Flag::Kind::program;
}

bool looks_like_flag(const std::string& word) {
    return word.size() > 1 && word[0] == '-' && std::isdigit(static_cast<unsigned char>(word[1])) == 0;
}

std::string full_name(const CLI::App& app) {
    return app.get_parent() != nullptr ? full_name(*app.get_parent()) + " " + app.get_name() : app.get_name();
}

// CLI11 says "--output: 1 required FILE missing".
std::string reword(const std::string& complaint) {
    const size_t name_end = complaint.find(": 1 required ");
    return name_end == std::string::npos ? complaint : complaint.substr(0, name_end) + " needs a value";
}

Status store_words(const Flag& flag, const Words& words, const CLI::App& app) {
    if (words.empty() && flag.is_required) {
        return error(kWrongUsage, "{} is missing; see {} --help", flag.names, full_name(app));
    }
    if (words.size() > 1 && !flag.repeats) return error(kWrongUsage, "{} is given more than once", flag.names);
    for (const std::string& word : words) {
        if (const Status status = flag.store(word); status.failed()) {
            return error(kWrongUsage, "{}: {}", flag.names, status.message());
        }
    }
    return {};
}

// Adds the arguments, which CLI11 does not know, to the help.
class HelpLayout final : public CLI::Formatter {
public:
    explicit HelpLayout(const Flags* flags) : flags_(flags) { column_width(kColumn); }

    std::string make_usage(const CLI::App* app, std::string /*name*/) const override {
        std::string usage = fmt::format("\nUsage: {}{} [FLAGS]", full_name(*app), flags_ ? "" : " SUBCOMMAND");
        for (const Flag* flag : arguments()) {
            const std::string name = flag->names + (flag->repeats ? "..." : "");
            if (flag->kind == Flag::Kind::program) {
                usage += fmt::format(" -- {} [ARG...]", flag->names);
            } else {
                usage += flag->is_required ? " " + name : " [" + name + "]";
            }
        }
        return usage + "\n";
    }

    std::string make_positionals(const CLI::App* /*app*/) const override {
        std::string text;
        for (const Flag* flag : arguments()) text += fmt::format("  {:<{}}{}\n", flag->names, kColumn - 2, flag->help);
        return text.empty() ? text : "\nArguments:\n" + text;
    }

    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_type_name().empty() ? "" : " " + option->get_type_name();
    }

private:
    static constexpr size_t kColumn = 26;

    std::vector<const Flag*> arguments() const {
        std::vector<const Flag*> found;
        if (flags_ == nullptr) return found;
        for (const Flag& flag : flags_->all()) {
            if (is_positional(flag)) found.push_back(&flag);
        }
        return found;
    }

    const Flags* flags_;
};

class Parser {
public:
    Parser(const Subcommands& subcommands, Request& request) : request_(request) {
        common_.option("-n", "N", request.common.ranks, "Run on N ranks of this host").between(1, launcher::kMostRanks);
        common_.option("--provider", "NAME", request.provider,
                       "A libfabric provider, mapped or auto (default: GDI_PROVIDER, or auto)");
        common_.option("--interface", "NAMES", request.interface,
                       "Use the nearest of these network interfaces, such as ib0,ib1 (default: GDI_INTERFACE)");
        common_.option("--domain", "NAMES", request.domain,
                       "Use the nearest of these devices, such as cxi0,cxi1 (default: GDI_DOMAIN)");
        common_.toggle("--json", request.common.json, "Print results as JSON");
        set_up(root_, nullptr);
        root_.footer("Each subcommand has its own help, as in: gdi run --help");
        for (const auto& subcommand : subcommands) add_subcommand(*subcommand);
    }

    Status parse(Words words) {
        if (!words.empty() && words.front() == "help") words.front() = "--help";
        const auto separator = std::find(words.begin(), words.end(), "--");
        Words reversed(std::make_reverse_iterator(separator), words.rend());
        try {
            root_.parse(reversed);
        } catch (const CLI::ParseError& trouble) {
            return error(kWrongUsage, "{}; see {} --help", reword(trouble.what()), full_name(*chosen_path().back()));
        }
        const std::vector<CLI::App*> path = chosen_path();
        const CLI::App& app = *path.back();
        const auto leaf = leaves_.find(&app);
        for (const CLI::App* level : path) {
            if (!leaves_.contains(level)) GDI_TRY(refuse_strays(*level));
        }
        if (wants_help_ || wants_version_) {
            request_.text = wants_help_ ? app.help() : "gdi " GDI_VERSION "\n";
            return {};
        }
        if (leaf == leaves_.end()) {
            return error(kWrongUsage, "a subcommand is missing: {}; see {} --help",
                         CLI::detail::join(subcommand_names(app), ", "), full_name(app));
        }
        request_.subcommand = leaf->second.subcommand;
        GDI_TRY(store_arguments(leaf->second.flags, app, Words(separator, words.end())));
        GDI_TRY(store_options(common_, app));
        return store_options(leaf->second.flags, app);
    }

private:
    struct Leaf {
        Subcommand* subcommand = nullptr;
        Flags flags;
    };

    // `own` is null for the root and for groups.
    void set_up(CLI::App& app, const Flags* own) {
        app.allow_extras()->require_subcommand(0, 1)->set_help_flag();
        app.formatter(std::make_shared<HelpLayout>(own));
        if (own != nullptr) add_options(app, *own, "Flags");
        add_options(app, common_, "Common flags");
        app.add_flag("-h,--help", wants_help_, "Show this help")->group("Common flags");
        app.add_flag("--version", wants_version_, "Show the version")->group("Common flags");
    }

    void add_options(CLI::App& app, const Flags& flags, const std::string& heading) {
        for (const Flag& flag : flags.all()) {
            if (flag.kind == Flag::Kind::program) app.prefix_command();
            if (is_positional(flag)) continue;
            CLI::Option* option = nullptr;
            if (flag.kind == Flag::Kind::toggle) {
                option = app.add_flag(flag.names)->description(flag.help)->disable_flag_override();
            } else {
                option = app.add_option(flag.names)->description(flag.help + remark(flag))->type_name(flag.placeholder);
            }
            options_.emplace(&flag, option->group(heading)->take_all());
        }
    }

    static std::string remark(const Flag& flag) {
        if (flag.is_required) return " (required)";
        if (flag.repeats) return " (may be repeated)";
        return flag.shown_default.empty() ? "" : " (default: " + flag.shown_default + ")";
    }

    void add_subcommand(Subcommand& subcommand) {
        const Description about = subcommand.describe();
        const Words names = CLI::detail::split(about.name, ' ');
        CLI::App& parent = names.size() == 1 ? root_ : group_with(names.front(), names.back());
        CLI::App& app = *parent.add_subcommand(names.back(), about.summary);
        Leaf& leaf = leaves_[&app];
        leaf.subcommand = &subcommand;
        subcommand.declare(leaf.flags);
        set_up(app, &leaf.flags);
        const std::string example = "Example:\n  " + CLI::detail::find_and_replace(about.example, "\n", "\n  ");
        app.footer(example);
        if (&parent != &root_) parent.footer(example);
    }

    CLI::App& group_with(const std::string& name, const std::string& member) {
        CLI::App*& group = groups_[name];
        if (group != nullptr) return *group->description(group->get_description() + ", " + member);
        group = root_.add_subcommand(name, "One of: " + member);
        set_up(*group, nullptr);
        return *group;
    }

    std::vector<CLI::App*> chosen_path() {
        std::vector<CLI::App*> path{&root_};
        while (!path.back()->get_subcommands().empty()) path.push_back(path.back()->get_subcommands().front());
        return path;
    }

    static Words subcommand_names(const CLI::App& app) {
        Words names;
        for (const CLI::App* child : app.get_subcommands({})) names.push_back(child->get_name());
        return names;
    }

    static Status unknown_flag(const CLI::App& app, const std::string& word) {
        Words names;
        for (const CLI::Option* option : app.get_options()) names.push_back(option->get_name());
        return unknown("flag", app, word.substr(0, word.find('=')), names);
    }

    static Status unknown(std::string_view what, const CLI::App& app, const std::string& word, const Words& names) {
        const std::string hint = suggestion(word, names);
        return error(kWrongUsage, "unknown {} {}{}", what, printable(word),
                     hint.empty() ? "; see " + full_name(app) + " --help" : hint);
    }

    static Status refuse_strays(const CLI::App& app) {
        const Words strays = app.remaining();
        if (strays.empty()) return {};
        if (looks_like_flag(strays.front())) return unknown_flag(app, strays.front());
        return unknown("subcommand", app, strays.front(), subcommand_names(app));
    }

    // `literal` is empty, or "--" and what follows it.
    static Status store_arguments(const Flags& flags, const CLI::App& app, const Words& literal) {
        Words words = app.remaining();
        const bool program_began = app.get_prefix_command() && !words.empty();
        for (const std::string& word : words) {
            if (looks_like_flag(word)) return unknown_flag(app, word);
            if (program_began) break;
        }
        if (!literal.empty()) words.insert(words.end(), literal.begin() + (program_began ? 0 : 1), literal.end());

        auto next = words.begin();
        for (const Flag& flag : flags.all()) {
            if (!is_positional(flag)) continue;
            const auto end = flag.repeats || next == words.end() ? words.end() : next + 1;
            GDI_TRY(store_words(flag, Words(next, end), app));
            next = end;
        }
        if (next == words.end()) return {};
        return error(kWrongUsage, "unexpected argument {}; see {} --help", printable(*next), full_name(app));
    }

    // A common flag has an option at every level, so that it may stand anywhere.
    Status store_options(const Flags& flags, const CLI::App& app) const {
        for (const Flag& flag : flags.all()) {
            if (is_positional(flag)) continue;
            Words words;
            for (auto [entry, end] = options_.equal_range(&flag); entry != end; ++entry) {
                words.insert(words.end(), entry->second->results().begin(), entry->second->results().end());
            }
            GDI_TRY(store_words(flag, words, app));
        }
        return {};
    }

    Request& request_;
    CLI::App root_{"GDI-Fabric: a distributed, transactional graph database", "gdi"};
    Flags common_;
    bool wants_help_ = false;
    bool wants_version_ = false;
    std::map<const CLI::App*, Leaf> leaves_;
    std::map<std::string, CLI::App*> groups_;
    std::multimap<const Flag*, const CLI::Option*> options_;
};

}  // namespace

Status parse_command_line(const Subcommands& subcommands, std::vector<std::string> words, Request& request) {
    return Parser(subcommands, request).parse(std::move(words));
}

}  // namespace gdi::command
