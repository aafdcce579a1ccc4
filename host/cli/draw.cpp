#include "host/cli/commands.h"

namespace isogon::cli {

void add_draw(CLI::App& app) {
  const auto job = std::make_shared<Job>();
  const auto positions = std::make_shared<std::string>();
  CLI::App& command = *app.add_subcommand("draw", "Render or convert a drawing, with no new layout");
  command.add_option("graph", job->input, "The graph's file")->required()->type_name("");
  command.add_option("positions", *positions, "A table of id,x,y, or input for the graph's own")
      ->required()
      ->type_name("");
  add_output_flags(command, *job);
  add_flags(command, *job, {OptionGroup::input, OptionGroup::style});
  for (const std::string_view name : {"size", "groups", "flow"}) add_flag(command, *job, name);
  const auto is_framed = std::make_shared<bool>();
  command.add_flag("--frame", *is_framed,
                   "Frame the picture on every row of the positions, so that slices of one graph line up");
  command.footer("Example:\n  isogon draw roads.mtx roads.csv --color-by angle -o roads.png");
  command.callback([job, positions, is_framed] {
    check_outputs(*job);
    Input input = load_input(*job);
    const host::Drawing drawing = given_drawing(
        *job, input, load_all_positions(*positions, *job, input.document, *is_framed ? &job->write.frame : nullptr));
    say_notices(input.document, job->quiet);
    for (const host::Message& message : write_outputs(*job, input, drawing)) say(message, job->quiet);
  });
}

}  // namespace isogon::cli
