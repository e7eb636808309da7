using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Zones;

/// <summary>Follows a beam's weights over the zones at one frequency of its band. It is used again for every step.</summary>
internal sealed class ZoneWatch(AntennaArray array)
{
    private readonly List<ResponseBuffer> _ownResponses = [];
    private readonly List<ResponseBuffer> _towardsAims = [];
    private readonly Complex[] _drives = new Complex[array.Count];
    private readonly Complex[] _gains = new Complex[array.Count];
    private readonly float[] _splitDrives = new float[SplitRow.LengthFor(array.Count)];
    private bool _peaksAtAnAim;
    private bool _hasGains;

    public ZoneMeter Meter { get; } = new(array.Count);

    public ZoneField Field { get; private set; } = null!;

    /// <summary>Begins a step, with every channel's gain as it is at the draft's frequency.</summary>
    public void Begin(ZoneField field, Draft draft)
    {
        Field = field;
        _peaksAtAnAim = draft.Aims.Count == draft.Command.Beams.Count;
        _hasGains = false;
        _towardsAims.Clear();
        for (var aim = 0; aim < draft.Aims.Count; aim++)
        {
            if (field.Response.FrequencyHz == draft.FrequencyHz)
            {
                _towardsAims.Add(draft.TowardsAim(aim));
                continue;
            }

            if (_ownResponses.Count == aim)
            {
                _ownResponses.Add(new ResponseBuffer(array));
            }

            field.Response.Fill(draft.Aims[aim], _ownResponses[aim]);
            _towardsAims.Add(_ownResponses[aim]);
        }
    }

    /// <summary>Takes what the same codes give at this frequency and at the draft's, since a channel's gain may differ.</summary>
    public void Follow(ReadOnlySpan<Complex> here, ReadOnlySpan<Complex> atCentre)
    {
        _hasGains = true;
        for (var element = 0; element < _gains.Length; element++)
        {
            _gains[element] = atCentre[element] == 0 ? 0 : here[element] / atCentre[element];
        }
    }

    /// <summary>Sweeps the meter.</summary>
    public void Read(Complex[] weights, double fullDrive, double tightening, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var drives = _hasGains ? _drives : weights;
        for (var element = 0; _hasGains && element < drives.Length; element++)
        {
            drives[element] = weights[element] * _gains[element];
        }

        var elsewhere = _peaksAtAnAim ? 0 : PeakSearch.Find(Field, drives, cancellation).Amplitude;
        Meter.Load(Field, drives);
        Meter.SetLimits(Math.Max(PeakAtAims(drives), elsewhere), fullDrive, tightening);
        Meter.Sweep();
    }

    /// <summary>The strongest field of some drives towards any aim.</summary>
    public double PeakAtAims(Complex[] drives)
    {
        var peak = 0.0;
        foreach (var response in _towardsAims)
        {
            peak = Math.Max(peak, PeakSearch.Along(Field, drives, response));
        }

        return peak;
    }

    /// <summary>What weights come to at this frequency, each as a <see cref="SplitRow"/>. The next call may write over it.</summary>
    public ReadOnlySpan<float> DrivesOf(ReadOnlySpan<float> weights)
    {
        if (!_hasGains)
        {
            return weights;
        }

        for (var element = 0; element < _gains.Length; element++)
        {
            SplitRow.Set(_splitDrives, element, SplitRow.Get(weights, element) * _gains[element]);
        }

        return _splitDrives;
    }

    /// <summary>Turns a slope against the drives into one against the weights.</summary>
    public void ToWeights(Span<float> slope)
    {
        for (var element = 0; _hasGains && element < _gains.Length; element++)
        {
            SplitRow.Set(slope, element, SplitRow.Get(slope, element) * Complex.Conjugate(_gains[element]));
        }
    }
}
