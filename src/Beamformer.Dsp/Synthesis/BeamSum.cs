using System.Numerics;
using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The weights of a draft's beams together, before nulls and zones. One thread may use it at a time.</summary>
internal sealed class BeamSum(BeamSolver solver, Draft draft)
{
    // Only a whole sphere can radiate a pencil exactly. On other shapes, the last trace of its form costs up to 16 dB of gain, in large
    // weights that cancel each other, and adds little directivity.
    private const double GainRegularisation = 3e-2;

    // Above this many, a geodesic sphere's ideal weights are as good a start as a fit, and far quicker.
    private const int MostFittedWhole = 400;

    // Of the largest term: what is left of terms that cancel.
    private const double CancelledShare = 1e-9;

    private readonly AntennaArray _array = solver.Array;
    private readonly bool _isEvenSphere = Aperture.IsEvenSphere(solver.Array);
    private readonly ConjugateBeams _conjugates = new(solver, draft);
    private BeamCommand _command = null!;
    private Source _source;
    private bool _steersByPhase;
    private bool _hasConjugates;
    private SampledBeams? _sampled;
    private FittedBeams? _fitted;

    /// <summary>Where the weights of the pencils and series come from.</summary>
    private enum Source
    {
        None,
        ModeStrengths,
        FilledHoles,
        Operator,
        Fit,
    }

    /// <summary>Whether delay lines carry the weights across the band by themselves.</summary>
    public bool UsesDelays { get; private set; }

    public bool IsFitted => _source is Source.FilledHoles or Source.Operator or Source.Fit;

    /// <summary>For the frequency that was filled last.</summary>
    public Complex[]? LeakOffsets { get; private set; }

    private double FitBandwidthHz => UsesDelays ? 0 : _command.BandwidthHz ?? 0;

    public void Load(BeamCommand command, CancellationToken cancellation)
    {
        _command = command;
        _steersByPhase = PhaseSteering.Takes(solver, command);
        _hasConjugates = command.Beams.Any(beam => beam.IsConjugate);
        UsesDelays = command.BandwidthHz > 0 && solver.Channels.All(channel => channel.Phase.DelayPerStateS != 0);
        _source =
            command.Beams.All(beam => beam.IsConjugate) ? Source.None
            : !GeneralSynthesis.Fits(_array, command) && FitBandwidthHz == 0 ? Source.ModeStrengths
            : _array.IsGeodesic && _array.Count > MostFittedWhole && FitBandwidthHz == 0 ? Source.FilledHoles
            : FittedBeams.Suits(_array, command.Beams) ? Source.Operator
            : Source.Fit;
        cancellation.ThrowIfCancellationRequested();
        _fitted = _source == Source.Operator ? new FittedBeams(_array, command.Beams) : null;
        if (_source is Source.ModeStrengths or Source.FilledHoles)
        {
            (_sampled ??= new SampledBeams(_array, solver.VectorBits)).Load(command);
        }
    }

    /// <summary>Writes the weights at the draft's frequency, or at any other.</summary>
    public void Fill(double frequencyHz, Complex[] weights)
    {
        draft.Cancellation.ThrowIfCancellationRequested();
        _array.Patch?.RequireRadiates(draft.Polarization);
        LeakOffsets = null;
        if (_steersByPhase)
        {
            _conjugates.FillByPhase(frequencyHz, weights);
            return;
        }

        Array.Clear(weights);
        var largestTerm = AddModes(frequencyHz, weights);
        if (_hasConjugates)
        {
            largestTerm = Math.Max(largestTerm, _conjugates.Add(frequencyHz, FitBandwidthHz, weights));
        }

        var largest = ComplexVectors.LargestPart(weights);
        CommandValidation.RequireWeights(largest > 1e-200 && largest > CancelledShare * largestTerm);
        if (draft.IsPhaseOnly)
        {
            KeepOnlyPhases(frequencyHz, weights);
        }
    }

    /// <summary>Gives the size of the largest term that others may have cancelled, or 0.</summary>
    private double AddModes(double frequencyHz, Complex[] weights)
    {
        var largestTerm = 0.0;
        switch (_source)
        {
            case Source.ModeStrengths:
                largestTerm = _sampled!.Fill(draft, frequencyHz, weights);
                _sampled.MuteUnused(weights);
                break;
            case Source.FilledHoles:
                var filler = solver.Fits.HoleFillerFor(FitAt(frequencyHz), draft.Cancellation);
                largestTerm = _sampled!.Fill(draft, frequencyHz, weights);
                _sampled.FillHoles(filler, weights);
                LeakOffsets = filler.LeakOffsets;
                break;
            case Source.Operator:
                _fitted!.Add(solver.Fits, FitAt(frequencyHz), draft.Polarization, draft.Placings, weights, draft.Cancellation);
                LeakOffsets = _fitted.LeakOffsets;
                break;
            case Source.Fit:
                FillFromFit(frequencyHz, weights);
                break;
        }

        return largestTerm;
    }

    private void FillFromFit(double frequencyHz, Complex[] weights)
    {
        var fit = FitAt(frequencyHz);
        var wanted = new WantedPattern(draft.Moved().Beams, _array.Mounting, draft.Cancellation);
        CommandValidation.RequireWeights(!wanted.Cancels(_array, draft.Cancellation));
        solver.Fits.For(fit, draft.Cancellation).Weights(wanted, draft.Polarization, draft.Cancellation).CopyTo(weights, 0);
        LeakOffsets = _array.Unused.IsEmpty ? null : solver.Fits.HoleFillerFor(fit, draft.Cancellation).LeakOffsets;
    }

    private FitKey FitAt(double frequencyHz) =>
        new(frequencyHz, FitBandwidthHz, AsksForGain() ? GainRegularisation : FieldFit.Regularisation);

    /// <summary>Whether the beams are plain pencils that fill the aperture of an array which is no even sphere.</summary>
    private bool AsksForGain()
    {
        if (_isEvenSphere)
        {
            return false;
        }

        var lowestHz = _command.HoldLevel?.MinHz ?? draft.FrequencyHz - ((_command.BandwidthHz ?? 0) / 2);
        var order = DefaultOrder.OfAperture(_array, lowestHz);
        for (var index = 0; index < _command.Beams.Count; index++)
        {
            var beam = _command.Beams[index];
            if (!beam.IsConjugate && !(beam is { Kind: BeamKind.Pencil, Taper: null or Taper.None } && beam.Order >= order))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Without attenuators, every element is at full drive.</summary>
    private void KeepOnlyPhases(double frequencyHz, Complex[] weights)
    {
        var largest = ComplexVectors.LargestPart(weights);
        for (var element = 0; element < weights.Length; element++)
        {
            var size = largest * solver.Channels[element].GainAt(frequencyHz).Magnitude;
            weights[element] = _array.Unused.Contains(element) ? 0 : Complex.FromPolarCoordinates(size, weights[element].Phase);
        }
    }
}
