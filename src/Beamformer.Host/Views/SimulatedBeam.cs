using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;

namespace Beamformer.Host.Views;

/// <summary>What the emulated array makes of a latched beam.</summary>
internal sealed class SimulatedBeam
{
    private readonly BeamSolution _beam;
    private readonly Func<double, FarField> _fieldAt;
    private readonly FarField _field;

    public SimulatedBeam(Simulator simulator, BeamSolution beam)
    {
        // Every frequency must see the same frame, whatever is latched meanwhile.
        var codes = simulator.Codes();
        _beam = beam;
        _fieldAt = frequencyHz => simulator.FieldOf(codes, frequencyHz, beam.Command.Polarization ?? default);
        _field = _fieldAt(beam.Command.FrequencyHz);
    }

    public SimulatedFigures Figures()
    {
        var figures = _field.Figures(_beam.Aims);
        var depthsDb = _beam.NullDepthsDb(figures.Peak, frequencyHz => frequencyHz == _field.FrequencyHz ? _field : _fieldAt(frequencyHz));
        return new SimulatedFigures(figures, [.. (_beam.Command.Nulls ?? []).Zip(depthsDb, NullOf)]);
    }

    public SimulatedPatternView Pattern(long sequence)
    {
        var figures = Figures();
        var predicted = _beam.Field();
        var centre = predicted.Figures(_beam.Aims).Peak;
        var steps = PatternView.StepsFor(predicted);
        var offsetsDeg = Cuts.OffsetsDeg(steps);
        double[] Cut(double headingDeg) =>
            [.. _field.CutDbi(centre, headingDeg, offsetsDeg).Select(levelDbi => Math.Round(Math.Max(levelDbi, FieldPoint.FloorDbi), 2))];

        return new SimulatedPatternView(
            sequence,
            _field.FrequencyHz,
            figures,
            GridView.Of(_field, steps, figures.DirectivityDbi),
            new SimulatedCutsView(offsetsDeg, Cut(0), Cut(90))
        );
    }

    private SimulatedNullView NullOf(PatternNull wanted, double depthDb)
    {
        var direction = Aim.Of(wanted).ToDirection(_field.Array.Mounting);
        return new SimulatedNullView(direction.ThetaDeg, direction.PhiDeg, wanted.WidthDeg ?? 0, depthDb);
    }
}
