using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Instruments;
using Beamformer.Hardware.Instruments.Simulation;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Measuring;

/// <summary>The simulated analyser and positioner, whose sockets open only once someone asks for them.</summary>
internal sealed class SimulatedInstruments(ArrayController controller, TimeProvider time) : IDisposable
{
    public const string Scheme = "sim://";

    private static readonly string[] Dialects = ["pna", "ena", "znb", "librevna", "power"];

    private readonly Lock _opening = new();
    private SimulatedBench? _bench;

    public SimulatedBench Bench
    {
        get
        {
            lock (_opening)
            {
                return _bench ??= controller.Simulator is { IsWhole: true } simulator
                    ? new SimulatedBench(controller.Snapshot.Setup.Array, simulator, time)
                    : throw new NotFoundException(
                        "Only a wholly simulated array has simulated instruments. Start the service with --simulate."
                    );
            }
        }
    }

    public static bool IsNamedBy(string url) => url.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether an answer to *IDN? is the simulated analyser's.</summary>
    public static bool IsIdentifiedBy(string identity) => identity.StartsWith("Beamformer,Simulated ", StringComparison.Ordinal);

    public static bool MeasuresPhase(string url) => Split(url).Dialect != "power";

    /// <summary>The bench, if a socket's address is that of its analyser.</summary>
    public SimulatedBench? At(string url) =>
        Uri.TryCreate(url.Split('?')[0], UriKind.Absolute, out var parsed) && parsed.IsLoopback && parsed.Port == _bench?.AnalyserPort
            ? _bench
            : null;

    /// <summary>sim://[DIALECT][?habits] as the socket's URL. Options that are not habits go to the driver.</summary>
    public (string Url, AnalyserHabits Habits) Analyser(string url)
    {
        var (dialect, options) = Split(url);
        Require.That(
            dialect == "" || Dialects.Contains(dialect),
            "",
            $"there is no simulated {Spelling.Quoted(dialect)}; {Spelling.Suggest(dialect, Dialects)}"
        );
        var tuning = dialect == "power" && options.Text("tune") is null ? "tune=FREQ+{hz}&" : "";
        var socket = $"{(dialect == "" ? Dialects[0] : dialect)}://127.0.0.1:{Bench.AnalyserPort}";
        return ($"{socket}?{tuning}{options.Without(AnalyserHabits.Options)}", AnalyserHabits.Of(options));
    }

    /// <inheritdoc cref="Analyser"/>
    public (string Url, PositionerHabits Habits) Positioner(string url)
    {
        var (dialect, options) = Split(url);
        Require.That(dialect == "", "", "write it like sim:// or sim://?mount=azimuth.");
        var habits = PositionerHabits.Of(options);
        Require.That(!habits.Limits.IsEmpty, "", "a minimum is above its maximum; swap them.");
        var settling = options.Text("settleMs") is null ? "settleMs=0&" : "";
        var steadying = options.Text("steadyMs") is null && double.IsInfinity(habits.SpeedDegPerS) ? "steadyMs=0&" : "";
        return ($"rotctld://127.0.0.1:{Bench.PositionerPort}?{settling}{steadying}{options.Without(PositionerHabits.Options)}", habits);
    }

    public void Dispose() => _bench?.Dispose();

    private static (string Dialect, UrlOptions Options) Split(string url)
    {
        var parts = url[Scheme.Length..].Split('?', 2);
        return (parts[0].TrimEnd('/').ToLowerInvariant(), new UrlOptions("sim", parts.ElementAtOrDefault(1) ?? ""));
    }
}
