// What each SEMIR scenario makes of a region.
import {BLUE, INK, ORANGE, band, chart, dots, line} from './chart.js';

const BAND = 'The band covers every set of parameters that fits about as well as the best.';

export function modelCharts({days}) {
  return [...new Set(days.map(row => row.scenario))].map(scenario => {
    const rows = days.filter(row => row.scenario === scenario);
    return [
      chart({
        title: `Daily cases in the model ${scenario}`,
        note: BAND,
        rows,
        x: 'date',
        series: [line('Modelled', 'cases', BLUE), band('cases_low', 'cases_high', BLUE), dots('Reported', 'reported', INK)],
      }),
      rows.some(row => row.missed_high >= 1) && chart({
        title: `Ill and not diagnosed in the model ${scenario}`,
        note: BAND,
        rows,
        x: 'date',
        series: [line('Missed', 'missed', ORANGE), band('missed_low', 'missed_high', ORANGE)],
      }),
    ];
  });
}
