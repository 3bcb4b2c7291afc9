"""The experiments' charts, at a panel's width."""

from bokeh.plotting import figure

from mrmc_apps.experiments import Chart
from mrmc_apps.experiments.figures import plot_chart


def narrow_chart(chart: Chart) -> figure:
    """Return the report's plot, with a legend that fits in 380 px."""
    plot = plot_chart(chart)
    if chart.kind != "roc":
        plot.legend[0].update(ncols=2, glyph_width=24, spacing=8, label_text_font_size="11px")
    plot.min_border_right = 16
    return plot
