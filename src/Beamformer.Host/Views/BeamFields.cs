using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;

namespace Beamformer.Host.Views;

internal enum FieldSource
{
    /// <summary>Predicted from the latched codes.</summary>
    Latched,

    /// <summary>Predicted from the unquantised weights.</summary>
    Ideal,

    /// <summary>What the emulated array really radiates.</summary>
    Emulated,
}

/// <summary>One frame's far fields, each made once: a cursor asks for direction after direction, and each needs the whole power.</summary>
internal sealed class BeamFields(long sequence, BeamSolution beam, Func<Simulator> simulator)
{
    private FarField? _latched;
    private FarField? _ideal;
    private FarField? _emulated;

    public long Sequence => sequence;

    public BeamSolution Beam => beam;

    /// <summary>The predicted peak, through which every source's cuts go.</summary>
    public Direction Peak => (Figures ??= Of(FieldSource.Latched).Figures(beam.Aims)).Peak;

    private BeamFigures? Figures { get; set; }

    public FarField Of(FieldSource source) =>
        source switch
        {
            FieldSource.Latched => _latched ??= beam.Field(),
            FieldSource.Ideal => _ideal ??= beam.IdealField(),
            _ => _emulated ??= EmulatedBy(simulator()),
        };

    private FarField EmulatedBy(Simulator chips) =>
        chips.FieldOf(chips.Codes(), beam.Command.FrequencyHz, beam.Command.Polarization ?? default);
}
