using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Nulling;

/// <summary>Puts a command's nulls into a draft's weights, and then into its codes. One thread may use it at a time.</summary>
internal sealed class NullStage(AntennaArray array, ImmutableArray<Channel> channels)
{
    private NullSample[] _samples = [];
    private NullSample[] _throughChannels = [];
    private int[]? _active;
    private double _peak;

    /// <summary>The responses that the weights now give no field along. A later change of the weights must keep it so.</summary>
    public IEnumerable<Complex[]> Conditions => _throughChannels.Select(sample => sample.Response);

    /// <summary>Changes the draft's weights, or refuses. <paramref name="plain"/> rounds with no search.</summary>
    public void Shape(Draft draft, IRounding plain)
    {
        var command = draft.Moved();
        var fullDriveWeight = draft.FindFullDriveWeight();
        plain.Round(draft.Weights, fullDriveWeight, draft.Codes);
        _samples = NullSamples.For(array, command, draft.Cancellation);
        _throughChannels = [.. _samples.Cancellable(draft.Cancellation).Select(sample => ThroughChannels(sample, draft))];
        _active = draft.IsPhaseOnly ? [.. array.LiveElements.Where(element => draft.Weights[element] != 0)] : null;

        // The active elements must cancel what the others radiate at their least.
        Complex[] before =
        [
            .. draft.Weights.Select(
                (weight, element) =>
                    draft.IsPhaseOnly && weight == 0 ? fullDriveWeight * draft.Quantizer.DriveOf(element, draft.Codes[element]) : weight
            ),
        ];
        (var nulled, _peak) = NullPlacement.Place(
            _active is null ? array : array.WithDisabled(Enumerable.Range(0, array.Count).Except(_active)),
            command,
            draft.Aims,
            before,
            _throughChannels,
            draft.IsPhaseOnly,
            draft.Warnings ?? [],
            draft.Cancellation
        );
        for (var element = 0; element < nulled.Length; element++)
        {
            draft.Weights[element] = draft.IsPhaseOnly && draft.Weights[element] == 0 ? 0 : nulled[element];
        }
    }

    /// <summary>Moves rounded codes until their errors cancel in the nulls.</summary>
    public void Refine(Draft draft, double fullDriveWeight, ChannelCodes[] codes) =>
        CodeSearch.Improve(array, channels, draft.Quantizer, _samples, codes, _peak / fullDriveWeight, _active, draft.Cancellation);

    /// <summary>At another frequency, a channel with the same codes may have another gain.</summary>
    private NullSample ThroughChannels(NullSample sample, Draft draft) =>
        sample.FrequencyHz == draft.FrequencyHz
            ? sample
            : sample with
            {
                Response =
                [
                    .. sample.Response.Select(
                        (value, element) =>
                            channels[element].Calibration?.IsSilent == true
                                ? 0
                                : value
                                    * channels[element].Response(draft.Codes[element], sample.FrequencyHz)
                                    / channels[element].Response(draft.Codes[element], draft.FrequencyHz)
                    ),
                ],
            };
}
