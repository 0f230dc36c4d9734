/* tempo_plot.h - tempo against time, over an axis that marks meter changes and the playhead. */
#pragma once

#include "tui/state/app.h"

void tempo_plot_draw(struct app *app, struct rect area);
