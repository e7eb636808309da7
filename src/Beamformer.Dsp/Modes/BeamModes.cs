using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Modes;

/// <summary>The modes that a beam radiates, beside those that it asks for.</summary>
public sealed class BeamModes
{
    /// <summary>The modes of a solution, which this solver made.</summary>
    public BeamModes(BeamSolver solver, BeamSolution solution)
        : this(solver, solution, CancellationToken.None) { }

    internal BeamModes(BeamSolver solver, BeamSolution solution, CancellationToken cancellation)
    {
        var command = solution.Command;
        var path = solver.For(command.Path);
        Complex[] fromCodes = [.. path.DrivesOf(solution.Codes, command.FrequencyHz).Select(drive => solution.FullDriveWeight * drive)];
        var reference = new CoPolarReference(command.Polarization ?? default, solution.Aims);
        var spectra = new ModeAnalysis(path.Array, command.FrequencyHz, reference, cancellation).Of([fromCodes, [.. solution.Weights]]);
        Radiated = spectra[0];
        Ideal = spectra[1];
        Wanted = solution.Beams.All(NamesPattern)
            ? SpectrumOf(new WantedPattern(solution.Beams, path.Array.Mounting, cancellation), cancellation)
            : null;
    }

    /// <summary>What the codes radiate, on the scale of the weights.</summary>
    public ModeSpectrum Radiated { get; }

    /// <summary>What the unquantised weights radiate.</summary>
    public ModeSpectrum Ideal { get; }

    /// <summary>The pattern that the beams ask for, before any nulls. Null if one of them, such as maxGain, names no pattern.</summary>
    public ModeSpectrum? Wanted { get; }

    private static bool NamesPattern(Beam beam) => beam is { Kind: BeamKind.Pencil or BeamKind.PhaseMode } or { Modes: not null };

    private static ModeSpectrum SpectrumOf(WantedPattern wanted, CancellationToken cancellation)
    {
        var samples = SphereQuadrature
            .For(wanted.MaxDegree)
            .Select(node => (node.Direction, 4 * Math.PI * node.Weight * wanted.At(node.Direction, wanted.MaxDegree)));
        return new ModeSpectrum(HarmonicProjection.Of(samples, wanted.MaxDegree, cancellation));
    }
}
