using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The weights of a draft's maxGain and phaseOnly beams, from the response towards their aims. One thread may use it at a time.</summary>
internal sealed class ConjugateBeams(BeamSolver solver, Draft draft)
{
    private readonly AntennaArray _array = solver.Array;
    private readonly int[] _unused = [.. solver.Array.Unused];
    private Complex[]? _term;
    private ResponseBuffer? _elsewhere;

    /// <summary>Adds each such beam as a term of the sum, and gives the size of the largest.</summary>
    public double Add(double frequencyHz, double bandwidthHz, Complex[] weights)
    {
        var largest = 0.0;
        for (var index = 0; index < draft.Placings.Length; index++)
        {
            var beam = draft.Command.Beams[index];
            if (!beam.IsConjugate)
            {
                continue;
            }

            draft.Cancellation.ThrowIfCancellationRequested();
            var term = _term ??= new Complex[_array.Count];
            var response = Towards(index, frequencyHz);
            var placing = draft.Placings[index];
            if (beam.Kind == BeamKind.PhaseOnly)
            {
                Array.Clear(term);
                PhaseSteering.Add(solver, beam, placing.Axis, frequencyHz, draft.Polarization, term);
                ApplyChannelGains(frequencyHz, term);
            }
            else
            {
                Match(bandwidthHz > 0 ? MeanOverBand(placing.Axis, response, frequencyHz, bandwidthHz) : response, term);
            }

            var field = response.Apply(term) / _array.Count;
            CommandValidation.RequireResponse(field.Magnitude);
            var scale = placing.Amplitude / field;
            ComplexVectors.AddScaled(weights, scale, term);
            largest = Math.Max(largest, scale.Magnitude * ComplexVectors.LargestPart(term));
        }

        return largest;
    }

    /// <summary>
    /// For beams that are all steered by phase: the weights that drive every active channel alike, scaled so that the fields on the beams'
    /// axes are their amplitudes.
    /// </summary>
    public void FillByPhase(double frequencyHz, Complex[] weights)
    {
        var placings = draft.Placings;
        Span<Aim> aims = stackalloc Aim[placings.Length];
        var isAsLoaded = !_array.IsPolarised || draft.Command.Polarization is not null;
        for (var index = 0; index < aims.Length; index++)
        {
            aims[index] = placings[index].Aim;
            isAsLoaded &= placings[index].TurnDeg == 0;
        }

        PhaseSteering.Fill(solver, isAsLoaded ? draft.Command : draft.Moved(), frequencyHz, aims, weights);
        if (draft is { Warnings: null, Command.Nulls: null or { Count: 0 } } && _array.KeepOut.IsEmpty)
        {
            // Only their phases will be used.
            return;
        }

        ApplyChannelGains(frequencyHz, weights);
        var (amplitudes, fields) = (0.0, 0.0);
        for (var index = 0; index < aims.Length; index++)
        {
            draft.Cancellation.ThrowIfCancellationRequested();
            amplitudes += placings[index].Amplitude.Magnitude;
            fields += Towards(index, frequencyHz).Apply(weights).Magnitude / _array.Count;
        }

        CommandValidation.RequireResponse(fields);
        ComplexVectors.Scale(weights, amplitudes / fields);
    }

    private Complex[] Towards(int beam, double frequencyHz)
    {
        if (frequencyHz == draft.FrequencyHz)
        {
            return draft.TowardsBeam(beam).Co;
        }

        _elsewhere ??= new ResponseBuffer(_array);
        _array.ResponseAt(frequencyHz, draft.Polarization).Fill(draft.Placings[beam].Axis, _elsewhere);
        return _elsewhere.Co;
    }

    private void Match(Complex[] response, Complex[] term)
    {
        for (var element = 0; element < term.Length; element++)
        {
            term[element] = Complex.Conjugate(response[element]);
        }

        foreach (var element in _unused)
        {
            term[element] = 0;
        }
    }

    /// <summary>A channel at full drive gives the weight of its own gain.</summary>
    private void ApplyChannelGains(double frequencyHz, Complex[] phasors)
    {
        var gains = solver.QuantizerAt(frequencyHz, draft.Cancellation).GainSizes;
        for (var element = 0; element < phasors.Length; element++)
        {
            phasors[element] *= gains[element];
        }
    }

    /// <summary>
    /// The responses across the band, each turned into phase with the centre's. Matching their mean keeps the most gain over all of it.
    /// </summary>
    private Complex[] MeanOverBand(Direction axis, Complex[] centre, double frequencyHz, double bandwidthHz)
    {
        var sum = new Complex[centre.Length];
        foreach (var sampleHz in FieldFit.BandSamples(_array, frequencyHz, bandwidthHz, stepRad: 0.5).Cancellable(draft.Cancellation))
        {
            var response = _array.Response(axis, sampleHz, draft.Polarization);
            ComplexVectors.AddScaled(sum, Complex.FromPolarCoordinates(1, -ComplexVectors.Inner(centre, response).Phase), response);
        }

        return sum;
    }
}
