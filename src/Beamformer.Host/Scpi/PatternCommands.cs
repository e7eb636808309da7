using Beamformer.Dsp.Patterns;
using Beamformer.Host.Views;

namespace Beamformer.Host.Scpi;

/// <summary>The figures that the codes of the present settings are predicted to give.</summary>
internal static class PatternCommands
{
    public static CommandTable AddPattern(this CommandTable table)
    {
        table.Figure("DIRectivity", figures => [figures.DirectivityDbi]);
        table.Figure("PEAK", figures => [figures.PeakThetaDeg, figures.PeakPhiDeg]);
        table.Figure("BEAMwidth", figures => [figures.BeamwidthDeg]);
        table.Figure("SIDelobe", figures => [figures.SidelobeDb]);
        table.Figure("LEVel", figures => [figures.LevelDb]);
        table.Query("PATTern:NULL#", call =>
        {
            var beam = call.Instrument.Solve();
            var field = beam.Field();
            return Replies.Of(BeamReport.Nulls(beam, field, field.Figures(beam.Aims), beam.FieldAt).Pick(call.Index).DepthDb);
        });
        return table;
    }

    private static void Figure(this CommandTable table, string keyword, Func<BeamFigures, double?[]> pick) =>
        table.Query($"PATTern:{keyword}", call =>
        {
            var beam = call.Instrument.Solve();
            return Replies.List(pick(beam.Field().Figures(beam.Aims)));
        });
}
