/** The words on the player's controls, in English and Russian. */

import { preference } from './preferences.js';

const STRINGS = {
  story: ['Story', 'Описание'],
  stats: ['Status', 'Дополнительное описание'],
  actions: ['Actions', 'Действия'],
  objects: ['Objects', 'Предметы'],
  inputLine: ['Input line', 'Строка ввода'],
  save: ['Save', 'Сохранить'],
  load: ['Load', 'Загрузить'],
  menu: ['Menu', 'Меню'],
  stop: ['Stop the running code', 'Прервать выполнение'],
  ok: ['OK', 'ОК'],
  cancel: ['Cancel', 'Отмена'],
  close: ['Close', 'Закрыть'],
  message: ['Message', 'Сообщение'],
  resume: ['You have played this game before.', 'Вы уже играли в эту игру.'],
  continue: ['Continue', 'Продолжить'],
  newGame: ['New game', 'Новая игра'],
  loadForeign: [
    'This save is from another game, or from another version of this one. It may not work.',
    'Это сохранение от другой игры или другой её версии. Оно может работать неправильно.',
  ],
  loadAnyway: ['Load anyway', 'Всё равно загрузить'],
  restart: ['Restart', 'Начать заново'],
  restartQuestion: ['Start again from the beginning?', 'Начать игру сначала?'],
  quit: ['Quit', 'Выйти'],
  ended: ['The game has closed. You can close this tab.', 'Игра закрыта. Вкладку можно закрыть.'],
  slot: ['Slot', 'Ячейка'],
  quickSlot: ['Quick save', 'Быстрое сохранение'],
  autoSlot: ['Autosave', 'Автосохранение'],
  earlierSlot: ['Earlier autosave', 'Прежнее автосохранение'],
  overwriteQuestion: ['Replace this save?', 'Заменить это сохранение?'],
  overwrite: ['Overwrite', 'Заменить'],
  empty: ['empty', 'пусто'],
  export: ['Export', 'Экспорт'],
  import: ['Import a file…', 'Импорт из файла…'],
  theme: ['Theme', 'Тема'],
  auto: ['automatic', 'авто'],
  light: ['light', 'светлая'],
  dark: ['dark', 'тёмная'],
  sound: ['Sound', 'Звук'],
  on: ['on', 'включён'],
  off: ['off', 'выключен'],
  language: ['Language', 'Язык'],
  en: ['English', 'English'],
  ru: ['Русский', 'Русский'],
  keys: [
    '1–9 run actions. F5 and F9 quick save and load. Space skips a pause.',
    '1–9 — действия. F5 и F9 — быстрое сохранение и загрузка. Пробел пропускает паузу.',
  ],
  saved: ['Saved', 'Сохранено'],
  loaded: ['Loaded', 'Загружено'],
  savingDisabled: ['The game does not allow saving now', 'Сейчас игра не разрешает сохраняться'],
  emptySlot: ['That slot is empty', 'Эта ячейка пуста'],
  saveFailed: ['Could not save', 'Не удалось сохранить'],
  loadFailed: ['Could not load', 'Не удалось загрузить'],
  missingFile: ['The game needs a file that is not there', 'Не найден нужный игре файл'],
  gameError: ['Error in the game', 'Ошибка в игре'],
  exported: ['Exported to the file', 'Экспортировано в файл'],
  savesLeft: ["Saves that seem to be another game's were left in the folder", 'Сохранения, похожие на чужие, оставлены в папке'],
  cannotStart: ['The game could not start in this browser', 'Игра не запустилась в этом браузере'],
  keepWaiting: [
    "The game's code has been running for a long time. Keep waiting? Cancel stops it.",
    'Код игры выполняется уже долго. Подождать ещё? «Отмена» прервёт его.',
  ],
  undone: ['The browser could not finish this move, so it was undone', 'Браузер не смог закончить этот ход, и он отменён'],
  notStored: [
    'The browser will not keep new saves. They last until this tab closes, so export them from Load. The reason',
    'Браузер не записывает новые сохранения. Они пропадут с закрытием вкладки: экспортируйте их в окне «Загрузить». Причина',
  ],
  otherTab: ['This game is open in another tab', 'Эта игра открыта в другой вкладке'],
  sharedSaves: ['the two share their saves', 'сохранения у них общие'],
  keepOffline: ['Download to play offline', 'Скачать для игры без сети'],
  downloading: ['Downloading…', 'Скачивание…'],
  keptOffline: ['The game now plays offline', 'Теперь игра работает без сети'],
  notKeptOffline: ['Could not download the game', 'Не удалось скачать игру'],
  licences: ['Licences', 'Лицензии'],
  badConfig: ['game.cfg is ignored', 'Файл game.cfg пропущен'],
};

/** @typedef {keyof typeof STRINGS} Phrase */

/** @param {Phrase} phrase */
export const say = (phrase) => STRINGS[phrase][preference('language') === 'ru' ? 1 : 0];

/** Fills in the elements that name a phrase in `data-text` or `data-label`. */
export function translatePage() {
  document.documentElement.lang = preference('language');
  for (const element of document.querySelectorAll('[data-text]')) {
    element.textContent = say(/** @type {Phrase} */ (element.getAttribute('data-text')));
  }
  for (const element of document.querySelectorAll('[data-label]')) {
    element.ariaLabel = say(/** @type {Phrase} */ (element.getAttribute('data-label')));
  }
}
