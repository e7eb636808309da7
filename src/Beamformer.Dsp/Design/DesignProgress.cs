namespace Beamformer.Dsp.Design;

/// <summary>How far a design or an assessment has come.</summary>
/// <param name="Stage">What is being worked out, in words.</param>
/// <param name="Fraction">Of the whole job, from 0 to 1.</param>
public sealed record DesignProgress(string Stage, double Fraction);

/// <summary>One part of a job. Each report is also a chance to cancel.</summary>
internal sealed class Stage(string name, double from, double to, Action<DesignProgress>? report, CancellationToken cancellation)
{
    public CancellationToken Cancellation => cancellation;

    public void Reached(double fraction)
    {
        cancellation.ThrowIfCancellationRequested();
        report?.Invoke(new DesignProgress(name, double.Lerp(from, to, fraction)));
    }

    public Stage Part(double start, double end, string? partName = null) =>
        new(partName ?? name, double.Lerp(from, to, start), double.Lerp(from, to, end), report, cancellation);

    public Stage Step(int index, int count, string? stepName = null) => Part((double)index / count, (index + 1.0) / count, stepName);
}
