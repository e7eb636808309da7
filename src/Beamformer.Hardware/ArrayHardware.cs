using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware;

/// <summary>
/// The open links of one array. It starts safe and ends safe. When a link fails, the others go safe, the link reconnects by itself,
/// and the array stays safe until the next <see cref="Latch(BeamSolution)"/>. Safe to use from several threads.
/// </summary>
public sealed class ArrayHardware : IDisposable
{
    private readonly Wiring _wiring;
    private readonly LinkRunner[] _runners;
    private readonly bool _simulate;

    // Held for a whole update. Readers take only _published, so they never wait for a bus, and a bus waits only for a copy.
    private readonly Lock _updating = new();
    private readonly Lock _published = new();
    private readonly ChannelCodes[] _codes;
    private SignalPath? _path;
    private long _sequence;
    private object? _tag;
    private string? _lastFault;
    private bool _disposed;

    private ArrayHardware(Wiring wiring, bool simulate, Func<LinkWiring, ILink?> createLink)
    {
        (_wiring, _simulate) = (wiring, simulate);
        _codes = [.. wiring.SafeCodes];
        var emulated = wiring.Links.Where(IsSimulated).ToArray();
        Simulator = emulated.Length == 0 ? null : new Simulator(wiring, emulated);
        _runners = [.. wiring.Links.Where(link => link.Banks.Count > 0).Select(link => new LinkRunner(
            link,
            IsSimulated(link) ? new DirectLink(Simulator!.BusOf(link.Name)) : createLink(link)!,
            _codes,
            () => ThreadPool.QueueUserWorkItem(_ => OnHealthChanged())))];
    }

    /// <summary>Raised after a link has gone down or come back, on a pool thread.</summary>
    public event EventHandler? LinkChanged;

    /// <summary>The emulated chips, or null if every link is real.</summary>
    public Simulator? Simulator { get; }

    /// <summary>A snapshot of the present state.</summary>
    public HardwareStatus Status
    {
        get
        {
            LinkStatus[] links = [.. _runners.Select(runner =>
                new LinkStatus(runner.Wiring.Name, runner.Wiring.Settings.Kind, IsSimulated(runner.Wiring), runner.Fault, runner.FaultCount))];
            lock (_published)
            {
                return new HardwareStatus
                {
                    State = links.Any(link => !link.Up) ? ArrayState.Faulted : _path is null ? ArrayState.Safe : ArrayState.Active,
                    Sequence = _sequence,
                    Codes = [.. _codes],
                    Links = [.. links],
                    LastFault = _lastFault,
                    Tag = _tag,
                };
            }
        }
    }

    /// <summary>Opens every link, and latches the safe frame.</summary>
    /// <param name="wiring">The hardware.</param>
    /// <param name="simulate">Puts emulated chips behind every link.</param>
    /// <exception cref="HardwareFaultException">A link could not be opened.</exception>
    public static ArrayHardware Open(Wiring wiring, bool simulate = false) => Open(wiring, simulate, link => link.Settings.CreateLink(link));

    /// <summary>Latches a beam, and returns its sequence number once the chips hold it.</summary>
    /// <exception cref="HardwareFaultException">A link is down, or failed.</exception>
    public long Latch(BeamSolution solution) => Latch(solution.Codes.AsSpan(), solution.Command.Path, null);

    /// <summary>Latches any codes, one pair for each element, and returns their sequence number once the chips hold them.</summary>
    /// <exception cref="HardwareFaultException">A link is down, or failed.</exception>
    public long Latch(ReadOnlySpan<ChannelCodes> codes, SignalPath path) => Latch(codes, path, null);

    /// <summary>Sends the whole safe frame, whatever the chips are thought to hold, and returns its sequence number.</summary>
    /// <exception cref="HardwareFaultException">A link is down, so its chips may not be safe. The others are.</exception>
    public long GoSafe() => GoSafe(null);

    /// <summary>Goes safe, and closes the links.</summary>
    public void Dispose()
    {
        lock (_updating)
        {
            if (!_disposed)
            {
                MakeSafe(null);
                _disposed = true;
                Parallel.ForEach(_runners, runner => runner.Dispose());
            }
        }
    }

    internal static ArrayHardware Open(Wiring wiring, bool simulate, Func<LinkWiring, ILink?> createLink)
    {
        var hardware = new ArrayHardware(wiring, simulate, createLink);
        Task.WaitAll(hardware._runners.Select(runner => Task.Factory.StartNew(runner.Start, TaskCreationOptions.LongRunning)));
        if (hardware.DescribeDownLinks() is { } fault)
        {
            hardware.Dispose();
            throw new HardwareFaultException(fault);
        }

        hardware.Publish(wiring.SafeCodes.AsSpan(), null, null);
        return hardware;
    }

    internal long Latch(ReadOnlySpan<ChannelCodes> codes, SignalPath path, object? tag)
    {
        CheckCodes(codes);
        lock (_updating)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            ThrowOnFault();
            foreach (var runner in _runners)
            {
                runner.Encode(new Wanted { Codes = codes, Held = _path is null ? [] : _codes, Path = path, HeldPath = _path });
            }

            OnEveryLink(LinkJob.Stage);
            ThrowOnFault();
            OnEveryLink(LinkJob.Commit);
            ThrowOnFault();
            return Publish(codes, path, tag);
        }
    }

    internal long GoSafe(object? tag)
    {
        lock (_updating)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            MakeSafe(tag);
            ThrowOnFault();
            return _sequence;
        }
    }

    private bool IsSimulated(LinkWiring link) => _simulate || link.Settings is SimulatedLinkSettings;

    private void CheckCodes(ReadOnlySpan<ChannelCodes> codes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, _codes.Length, nameof(codes));
        for (var element = 0; element < codes.Length; element++)
        {
            var channel = _wiring.Channels[element];
            if ((uint)codes[element].PhaseCode >= (uint)channel.Phase.Count || (uint)codes[element].AttenuationCode >= (uint)channel.Attenuation.Count)
            {
                throw new ArgumentOutOfRangeException(nameof(codes), $"Element {element} has no state {codes[element]}.");
            }
        }
    }

    private void OnEveryLink(LinkJob job)
    {
        foreach (var runner in _runners.AsSpan(1))
        {
            runner.Begin(job);
        }

        _runners[0].Run(job);
        foreach (var runner in _runners.AsSpan(1))
        {
            runner.Finish();
        }
    }

    private void MakeSafe(object? tag)
    {
        OnEveryLink(LinkJob.GoSafe);
        Publish(_wiring.SafeCodes.AsSpan(), null, tag);
    }

    private long Publish(ReadOnlySpan<ChannelCodes> codes, SignalPath? path, object? tag)
    {
        lock (_published)
        {
            codes.CopyTo(_codes);
            (_path, _tag, _lastFault) = (path, tag, path is null ? _lastFault : null);
            return ++_sequence;
        }
    }

    private void ThrowOnFault()
    {
        // Down links are read first: one that fails after that is caught as a new fault, here or at the next check.
        var down = DescribeDownLinks();
        if ((HandleNewFaults() ?? down) is { } fault)
        {
            throw new HardwareFaultException(_runners.Any(runner => runner.Fault is null) ? $"{fault} The other links are safe." : fault);
        }
    }

    private string? HandleNewFaults()
    {
        string? faults = null;
        foreach (var runner in _runners)
        {
            faults = Appended(faults, runner, runner.TakeUnhandledFault());
        }

        if (faults is not null)
        {
            _lastFault = faults;
            MakeSafe(null);
        }

        return faults;
    }

    private string? DescribeDownLinks()
    {
        string? faults = null;
        foreach (var runner in _runners)
        {
            faults = Appended(faults, runner, runner.Fault);
        }

        return faults;
    }

    private static string? Appended(string? faults, LinkRunner runner, string? cause) =>
        cause is null ? faults : $"{faults} Link \"{runner.Wiring.Name}\" is down: {cause.TrimEnd('.')}.".TrimStart();

    private void OnHealthChanged()
    {
        lock (_updating)
        {
            if (_disposed)
            {
                return;
            }

            HandleNewFaults();
        }

        LinkChanged?.Invoke(this, EventArgs.Empty);
    }
}
