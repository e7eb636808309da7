using System.Globalization;
using Figures;

if (args is not [var folder] || folder.StartsWith('-'))
{
    Console.Error.WriteLine(
        "Redraws Huang and Tan's Figs. 2 to 5, and compares the two grids. Usage: dotnet run --project tools/Figures -- docs/images"
    );
    return 2;
}

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Directory.CreateDirectory(folder);
PatternFigure.Draw(Path.Combine(folder, "fig2-phase-mode.png"));
ModeStrengthFigure.Draw(Path.Combine(folder, "fig3-mode-strength.png"));
SamplingFigure.Draw(Path.Combine(folder, "fig4-sampling.png"));
WidebandFigure.Draw(Path.Combine(folder, "fig5-wideband.png"));
HeldWeights.Print();
GridFigure.Draw(Path.Combine(folder, "grids.png"));
return 0;
